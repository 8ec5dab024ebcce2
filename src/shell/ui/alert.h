/* An alert: its text as large as fits, over the whole screen. */
#pragma once

#include "shell/ui/overlay.h"

typedef struct {
    Slice text; /* its owner's; empty for none */
    Overlay cover;
    uint64_t fitted_for;
} Alert;

/* `alert` must not move afterwards. */
void alert_start(Alert *alert, Stage *stage);
/* Call before each frame. */
void alert_follow(Alert *alert);
