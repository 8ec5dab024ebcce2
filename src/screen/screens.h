/* Choosing a back end. */
#pragma once

#include "screen/screen.h"

/* `size` is a window's, or zero for the whole screen. NULL after reporting what was tried. `options` and
 * `diagnostics` must outlive the screen. */
Screen *screen_open(const DisplayOptions *options, Size size, const Diagnostics *diagnostics);
