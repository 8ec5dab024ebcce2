/* The SDL back end, for desktops. Painting goes straight into the window's surface. */
#pragma once

#include "screen/screen.h"

/* NULL after setting `cause`. */
Screen *screen_open_window(Size size, const char **cause);
