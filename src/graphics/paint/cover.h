/* What opaque backgrounds hide, and so what need not be painted or moved. */
#pragma once

#include "engine/scene/item_cursor.h"

/* The last item that hides all that lies under it in `region` of the page, or NULL. */
const Item *cover_find_last(const DisplayList *list, Rect region, Point scroll);

/* The page shows through its rounded corners. */
typedef struct {
    Rect rect, corners[4];
} StillBar;

/* A bar right across or down the viewport that looks the same at both scroll positions, such as a fixed
 * header or a sticky menu. Empty if there is none. */
StillBar cover_find_still_bar(const DisplayList *list, Rect viewport, Point before, Point now);
