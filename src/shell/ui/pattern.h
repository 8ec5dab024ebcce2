/* The screen's number, and lines that run on across the screens of a wall. */
#pragma once

#include "shell/ui/overlay.h"

typedef struct {
    bool is_wanted;
    const char *name; /* the screen's */
    Overlay cover;
} Pattern;

void pattern_start(Pattern *pattern, Stage *stage);
void pattern_follow(Pattern *pattern);
