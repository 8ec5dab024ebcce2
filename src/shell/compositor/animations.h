/* Moves animated pictures and cameras on. Painting a frame asks for the next, so one that is not seen stops
 * by itself. */
#pragma once

#include "shell/compositor/view.h"

/* Call before painting. */
void animations_advance(View *view);
/* Call after painting. Returns when the next frame is due, by the loop's clock. */
int64_t animations_time(View *view);
