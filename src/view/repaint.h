/* The compositor's frame: it gathers the damage of all views, and paints them there from back to front. */
#pragma once

#include "view/display.h"
#include "view/view.h"

/* Returns the rectangles of the screen that have changed. */
Damage repaint_views(Views *views, Display *display);
