/* From a picture to the next one in its folder, and from a part of a deck or a book to the next. */
#pragma once

#include "shell/browser/navigation.h"

/* Where a swipe in that direction, 1 or -1, leads. Pictures go round. False if there is nothing to turn to.
 */
bool album_find_next(const Navigation *navigation, int direction, Location *location);
