/* A script's alert or confirm. It covers the page, and leaves the toolbar free. */
#pragma once

#include "shell/ui/overlay.h"

typedef enum { DIALOG_CLOSED, DIALOG_OPEN, DIALOG_CANCELLED, DIALOG_ACCEPTED } DialogState;

typedef struct {
    DialogState state;
    bool has_choice;
    char text[1024];
    Overlay cover;
    Timer timer;
} Dialog;

/* `dialog` is zeroed, and must not move afterwards. */
void dialog_start(Dialog *dialog, Stage *stage);

/* It is cancelled if nobody answers it, since its script stands still meanwhile. */
void dialog_open(Dialog *dialog, Slice text, bool has_choice);

/* Returns whether the tap or the key was for it. */
bool dialog_take_tap(Dialog *dialog, const Gesture *gesture);
bool dialog_take_key(Dialog *dialog, Key key);

/* Call before each frame. */
void dialog_follow(Dialog *dialog);
