/* The screen of a board without a window system: an output, the input devices, the console and a
 * drawn pointer. Painting happens in ordinary memory, and only finished rectangles go to the output. */
#pragma once

#include "base/writer.h"
#include "screen/screen.h"

/* `options` and `tried` are as for output_choose. */
Screen *board_open(const DisplayOptions *options, Writer *tried, const Diagnostics *diagnostics);
