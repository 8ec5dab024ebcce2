/* Choosing a back end. */
#pragma once

#include "screen/screen.h"

/* `output` is "auto", "sdl", "kms[:DEVICE]" or "fbdev[:DEVICE]". `size` is a window's, or zero for the whole
 * screen. NULL after reporting what was tried. `output` and `diagnostics` must outlive the screen. */
Screen *screen_open(const char *output, Size size, const Diagnostics *diagnostics);
