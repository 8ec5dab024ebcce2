/* Choosing a back end. */
#pragma once

#include "screen/screen.h"

/* `size` is a window's, or zero for the whole screen. NULL after reporting what was tried. `wish` and
 * `diagnostics` must outlive the screen. */
Screen *screen_open(const DisplayWish *wish, Size size, const Diagnostics *diagnostics);
