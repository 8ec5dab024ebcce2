/* Input, as every source (a window, a device, a script) reports it. */
#pragma once

#include "base/geometry.h"
#include "base/slice.h"

enum { MOUSE_FINGER = -1 };

typedef enum {
    INPUT_PRESS,
    INPUT_MOVE,
    INPUT_RELEASE,
    INPUT_CANCEL, /* the touch was none, as of a palm */
    INPUT_WHEEL,
    INPUT_KEY,
    INPUT_TEXT,
    INPUT_ACCESS_KEY, /* a character with Alt */
    INPUT_SPARE_KEY,  /* it means nothing unless it is bound */
    INPUT_EXPOSE,
    INPUT_RESIZE,
    INPUT_QUIT
} InputKind;

typedef enum {
    KEY_UP,
    KEY_DOWN,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_HOME,
    KEY_END,
    KEY_SPACE,
    KEY_ENTER,
    KEY_TAB,
    KEY_BACKSPACE,
    KEY_ESCAPE,
    KEY_BACK,
    KEY_FORWARD,
    KEY_START,
    KEY_RELOAD,
    KEY_FOLDER,
    KEY_SEARCH,
    KEY_ZOOM_IN,
    KEY_ZOOM_OUT,
    KEY_QUIT,
    KEY_ZOOM_RESET,
    KEY_ACCESS,
    KEY_LANGUAGES,
    KEY_HEADPHONES,
    KEY_NO_HEADPHONES
} Key;
#define KEY_NAMES \
    "up down left right pageup pagedown home end space enter tab backspace escape back forward start reload folder search plus minus quit resetzoom access language headphones noheadphones"

/* Keys that a set can bind by these names, besides those above and the characters. */
#define KEY_LABELS \
    "f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 f12 wakeup red green yellow blue play pause stop rewind fastforward nexttrack previoustrack channelup channeldown"

typedef struct {
    InputKind kind;
    int64_t finger;     /* tells touches apart; the mouse is one more finger */
    Point point;        /* on the screen; of a wheel, how many pixels it scrolls right and down */
    bool is_from_panel; /* and so subject to its calibration */
    Key key;
    uint32_t character;
    int label; /* 1 for the first of KEY_LABELS; 0 for none */
} Input;

static inline bool input_is_touch(const Input *input) {
    return input->kind <= INPUT_CANCEL;
}

/* The press of the key that scripts and bindings call `name`, as "Page Down", "F1" or "alt+x". False if there
 * is none. */
bool input_from_key_name(Slice name, Input *input);
