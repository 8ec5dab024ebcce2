/* The control that a visitor is filling in: its caret, its keys, and what they do. */
#pragma once

#include "platform/input.h"
#include "shell/browser/keyboard.h"
#include "shell/compositor/stage.h"
#include "shell/ui/ui.h"

typedef struct {
    Stage *stage;
    Ui *ui;
    Keyboard keyboard;
    bool is_on;      /* for the element that has the focus */
    bool shows_keys; /* not for someone with a real keyboard */
    uint64_t visit;  /* the last that was looked at for autofocus */
    bool has_typed;  /* on any page, since the last visitor was forgotten */
    bool has_finger, slides;
    int64_t finger;
    int pressed; /* the action under it */
    Timer hold_timer;
} Typing;

/* What is left for the caller to do with an input. */
typedef enum { TYPING_PASSES, TYPING_TAKES, TYPING_SUBMITS } TypingResult;

/* `typing` must not move afterwards. */
void typing_start(Typing *typing, Ui *ui);
/* Gives the control the focus, and takes text for it if it is of that kind. `on_page` may be NULL. */
void typing_begin(Typing *typing, NodeId control, const Point *on_page, bool shows_keys);
/* The visitor has ticked or chosen something. */
void typing_note_choice(Typing *typing, NodeId control);
/* After a load: autofocus. */
void typing_focus_first(Typing *typing);
/* Before each frame: the page may have been read again, or left. */
void typing_follow(Typing *typing);
bool typing_takes_text(const Typing *typing);
TypingResult typing_input(Typing *typing, const Input *input);
/* Gives a notice just below the control. */
void typing_complain(Typing *typing, NodeId control, Slice why);
/* Every text and choice, and the visitor's choice of layout. */
void typing_forget(Typing *typing);
