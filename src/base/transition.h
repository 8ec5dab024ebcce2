/* How a slide comes onto the screen. */
#pragma once

typedef enum {
    TRANSITION_USUAL, /* its file does not say */
    TRANSITION_CUT,
    TRANSITION_FADE,
    /* By the way that both slides move. */
    TRANSITION_PUSH_LEFT,
    TRANSITION_PUSH_RIGHT,
    TRANSITION_PUSH_UP,
    TRANSITION_PUSH_DOWN,
} TransitionKind;

typedef struct {
    TransitionKind kind;
    int milliseconds;
} Transition;
