/* The one table of keys, for a window and for a board. */
#pragma once

#include "platform/input.h"
#include "screen/key_text.h"

typedef struct {
    bool control, alt, shift, is_alt_graph;
} Modifiers;

/* False if SDL's key code means nothing. */
bool key_code_from_sdl(Modifiers modifiers, int32_t code, Input *input);

enum { WHEEL_NOTCH = 120 };

/* What a fine wheel has turned that makes no whole step yet. */
typedef struct {
    Point scroll;
    int zoom;
} Wheel;

/* `turn` is right and down, in WHEEL_NOTCH to a notch. With Ctrl held, it zooms. False if it makes no step.
 */
bool key_code_wheel(Wheel *wheel, Modifiers modifiers, Point turn, Input *input);

/* The kernel's codes. */
bool key_code_is_left_button(uint32_t code);
/* False for a release, a modifier, or a key that means nothing. */
bool key_code_translate(Modifiers *modifiers, KeyText *text, uint32_t code, bool is_down, Input *input);
