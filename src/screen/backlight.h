/* A panel's backlight, which is often a device of its own that the display does not switch. */
#pragma once

#include <stdbool.h>

/* Both act on every backlight there is. If they are refused, the picture is black or bright all the same. */
void backlight_set_power(bool on);
void backlight_set_brightness(int percent);
