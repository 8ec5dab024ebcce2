/* What opaque backgrounds hide, and so what need not be painted or moved. */
#pragma once

#include "engine/scene/item_cursor.h"

/* The last item that hides all that lies under it in `region` of the page, or NULL. It comes before `end`,
 * unless that is NULL. */
const Item *cover_find_last(const DisplayList *list, const Item *end, Rect region, Point scroll);
/* The largest part of `region` in which one item that scrolls with the page hides `item`. */
Rect cover_find_scrolling(const DisplayList *list, const Item *item, Rect region, Point scroll);

/* The page shows through its rounded corners. */
typedef struct {
    Rect rect, corners[4];
} StillBar;

/* The largest opaque box that looks the same at both scroll positions, such as a fixed
 * header or a sticky menu. Empty if there is none. */
StillBar cover_find_still_bar(const DisplayList *list, Rect viewport, Point before, Point now);
