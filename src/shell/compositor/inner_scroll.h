/* When an inner area scrolls, most of its pixels can be moved as the page's are. */
#pragma once

#include "shell/compositor/view.h"

/* The part of the page whose pixels may be moved, or an empty rectangle. What lies there but does not move
 * along is added to `stays`. All is in the page's coordinates. */
Rect inner_scroll_find(const View *view, Damage *stays);
