/* A picture in memory, with no input. */
#pragma once

#include "screen/screen.h"

/* NULL after setting `cause`. */
Screen *screen_open_headless(Size size, const char **cause);
