/* Exploring by touch. A finger says what is under it, a swipe sideways goes on to the next thing, and two
 * taps anywhere work what was last said. */
#pragma once

#include "platform/input.h"
#include "shell/access/narrator.h"

typedef struct {
    Narrator *narrator;
    Point start, point;
    int64_t pressed_at; /* NEVER while no finger is down */
    bool is_second;
    Timer timer; /* until a finger counts as resting, or a tap as single */
} Explorer;

/* `explorer` must not move afterwards. */
void explore_start(Explorer *explorer, Narrator *narrator);
/* Returns whether the touch stands for a key, which `input` then is. */
bool explore_touch(Explorer *explorer, Input *input);
