/* Which link a touch means. Points and rectangles are in page coordinates. */
#pragma once

#include "engine/scene/item_cursor.h"

/* The topmost link under `point`; failing that the nearest within `reach` pixels; else 0. */
LinkId hit_test(const DisplayList *list, Point point, Point scroll, int reach);

/* The topmost item under `point`, or NULL. */
const Item *hit_test_item(const DisplayList *list, Point point, Point scroll);

Rect hotspot_bounds(const Layout *layout, const Link *link);
/* True for any point if the link is no hotspot. */
bool hotspot_contains(const Layout *layout, const Link *link, Point point);
