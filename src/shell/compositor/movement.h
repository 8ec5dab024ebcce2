/* Runs a page's CSS animations, transitions and marquees. Each frame shows them as they are at its own time,
 * so a late frame is dropped and never made up for. What is out of view or finished wakes nobody. */
#pragma once

#include "shell/compositor/view.h"

/* Call before each frame. Returns when the next is due, by the loop's clock. */
int64_t movement_advance(View *view);
