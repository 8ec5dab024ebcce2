/* The compositor's frame: it gathers the damage of all views, and paints them there from back to front. */
#pragma once

#include "shell/compositor/display.h"
#include "shell/compositor/view.h"

/* Returns the rectangles of the screen that have changed. */
Damage repaint_views(Views *views, Display *display);
