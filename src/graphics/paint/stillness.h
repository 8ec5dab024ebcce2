/* What looks the same from one frame to the next, as long as its document has nothing new. */
#pragma once

#include "engine/scene/item_cursor.h"

/* An animation, a recording and a zone change without making the layers new. */
bool stillness_may_be_broken(const DisplayList *list, const Item *item);
/* Whether the item scrolls as one with all that lies behind it, and none of that changes by itself. */
bool stillness_holds_behind(const DisplayList *list, const Item *item, Point scroll);
/* Whether it leaves no mark: it is wholly faded, or a bare box that only a press would colour. */
bool stillness_hides(const DisplayList *list, const Item *item);
