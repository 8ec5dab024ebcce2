/* The keys that each kind of control gets. */
#pragma once

#include "document/forms/layouts.h"
#include "shell/compositor/view.h"
#include "shell/ui/panel.h"

/* What a key does. One above 0 types that character. */
enum {
    ACTION_ERASE = -1,
    ACTION_ENTER = -2,
    ACTION_CLOSE = -3,
    ACTION_SHIFT = -4,
    ACTION_SYMBOLS = -5,
    ACTION_LAYOUT = -6,
    ACTION_EARLIER = -7,
    ACTION_LATER = -8,
    ACTION_CLEAR = -9,
    ACTION_TURN = -10,   /* less twice the part of a date, and 1 more to turn it down */
    ACTION_OPTION = -20, /* less the option's node */
};

typedef struct {
    Letters letters;
    int layout;        /* counts on, round those that there are */
    int screenful;     /* of a long list */
    uint32_t accented; /* the letter whose other forms are on offer */
    bool is_shifted, shows_symbols;
} Keyboard;

void keyboard_build(Keyboard *keyboard, Panel *panel, View *view, NodeId control);
/* What a date's or a time's wheels show: its value, or else now. */
void keyboard_read_wheels(const View *view, NodeId control, int parts[3]);
