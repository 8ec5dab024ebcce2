/* The one table of keys, for a window and for a board. */
#pragma once

#include "base/input.h"

typedef struct {
    bool control, alt, shift;
} Modifiers;

/* False if SDL's key code means nothing. */
bool key_code_from_sdl(Modifiers modifiers, int32_t code, Input *input);

/* With Ctrl held, the wheel zooms. */
Input key_code_wheel(Modifiers modifiers, Point notches);

/* The kernel's codes. Letters are where a US keyboard has them. */
bool key_code_is_left_button(uint32_t code);
/* False for a release, a modifier, or a key that means nothing. */
bool key_code_translate(Modifiers *modifiers, uint32_t code, bool is_down, Input *input);
