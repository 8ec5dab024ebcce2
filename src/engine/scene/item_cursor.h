/* Finding the items of a display list that meet a part of the page. */
#pragma once

#include "engine/scene/display_list.h"

/* A stretch of the index. */
typedef struct {
    uint32_t next, end;
} ItemRun;

/* Each item comes once for each band that it is in, back to front within the band, and `clip` is then the
 * part of the region that it covers there. */
typedef struct {
    const DisplayList *list;
    Rect region, clip;
    Point scroll;
    uint32_t first, end; /* only the items from the one up to the other; an `end` of 0 is none */
    enum { WALK_IN_ORDER, WALK_IN_ANY_ORDER, WALK_UNSCROLLED, WALK_IN_EFFECT } walk;
    int band;
    Rect in_band; /* the region's part there */
    ItemRun own, unanchored;
    PlaneId plane;
    PlaneView view;      /* of the last item's plane */
    Rect in_plane;       /* what shows of `in_band` there, in its coordinates */
    PlaneId transformed; /* the plane inside which `region` and `clip` are */
} ItemCursor;

ItemCursor display_list_cursor(const DisplayList *list, Rect region, Point scroll);
/* Only `first` and what lies in front of it, but behind `end`. Either may be NULL. */
ItemCursor display_cursor_between(const DisplayList *list, const Item *first, const Item *end, Rect region,
                                  Point scroll);
/* From `first` on in any order, which is quicker. */
ItemCursor display_unordered_cursor(const DisplayList *list, const Item *first, Rect region, Point scroll);
/* In any order, those that do not simply move with the page, and perhaps others. */
ItemCursor display_unscrolled_cursor(const DisplayList *list, Rect region, Point scroll);
/* Only the items of that effect. `region` is where they are before it. */
ItemCursor display_effect_cursor(const DisplayList *list, EffectId id, Rect region, Point scroll);
const Item *item_cursor_next(ItemCursor *cursor);

/* Where on the page all of an item is seen. */
Rect display_item_place(const DisplayList *list, const Item *item, Point scroll);
/* Changes whenever what `region` shows does. */
uint64_t display_list_fingerprint(const DisplayList *list, Rect region);
