/* Going from link to link without a pointer. */
#pragma once

#include "shell/compositor/view.h"

/* Scrolls a link into view, and gives a point of it from the view's corner. False if it has no place to
 * touch.
 */
bool link_walk_reveal(View *view, LinkId link, Point *point);

/* The link with the ring, if that is on screen; else 0. */
LinkId link_walk_current(const View *view);
/* The link on screen that comes next in the document after that, in `direction` (1 or -1); or 0. */
LinkId link_walk_next(const View *view, int direction);
