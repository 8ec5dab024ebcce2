/* The kernel's key codes as input. Letters are where a US keyboard has them. */
#pragma once

#include "base/input.h"

typedef struct {
    bool control, alt;
} Modifiers;

bool key_code_is_left_button(uint32_t code);
/* False for a release, a modifier, or a key that means nothing. */
bool key_code_translate(Modifiers *modifiers, uint32_t code, bool is_down, Input *input);
