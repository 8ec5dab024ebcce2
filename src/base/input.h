/* Input, as every source (a window, a device, a script) reports it. */
#pragma once

#include "base/geometry.h"

enum { MOUSE_FINGER = -1 };

typedef enum {
    INPUT_PRESS,
    INPUT_MOVE,
    INPUT_RELEASE,
    INPUT_WHEEL,
    INPUT_KEY,
    INPUT_TEXT,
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
    KEY_ZOOM_RESET
} Key;
#define KEY_NAMES \
    "up down left right pageup pagedown home end space enter tab backspace escape back forward start reload folder search plus minus quit resetzoom"

typedef struct {
    InputKind kind;
    int64_t finger;     /* tells touches apart; the mouse is one more finger */
    Point point;        /* on the screen; of a wheel, how many notches it turned right and down */
    bool is_from_panel; /* and so subject to its calibration */
    Key key;
    uint32_t character;
} Input;
