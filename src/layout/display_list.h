/* The display list: what to paint and what can be touched, back to front, indexed by position.
 * An item points at its box, so a change of colour needs a repaint and nothing else. */
#pragma once

#include "layout/box.h"

typedef enum {
    ITEM_CANVAS,   /* `box`'s background over the whole page; `detail` is its picture */
    ITEM_BOX,      /* background and border, of the fragment `detail` if that is not 0 */
    ITEM_BACKDROP, /* a row's or column's background behind one cell */
    ITEM_EDGE,     /* a cell's collapsed border on the side `detail` */
    ITEM_TEXT,     /* the fragment `detail` */
    ITEM_PICTURE,
    ITEM_BULLET,
    ITEM_LINK, /* paints nothing: the link `detail` can be touched here */
} ItemKind;

typedef enum {
    ANCHOR_PAGE,
    ANCHOR_SCREEN,  /* `bounds` are in screen coordinates: position: fixed */
    ANCHOR_PICTURE, /* it scrolls, but its background picture does not */
} ItemAnchor;

typedef struct {
    Rect bounds; /* nothing is painted outside them */
    BoxId box;
    uint32_t detail;
    uint8_t kind, anchor;
} Item;

typedef struct {
    const Layout *layout;
    Pool items;
    Size size; /* of the page; at least the viewport */
    /* The page is cut into bands. Band b's items are entries[starts[b]] up to entries[starts[b + 1]], and
     * one more such run after the last holds the items that are not anchored to the page. */
    int band_shift, band_count;
    uint32_t *starts, *entries;
} DisplayList;

/* Takes all of `memory`. */
void display_list_build(DisplayList *list, const Layout *layout, Arena memory);
/* For display_list_build, once the items are there. */
void display_list_index(DisplayList *list, Arena *memory);

static inline const Item *display_item(const DisplayList *list, uint32_t index) {
    return POOL_AT(&list->items, Item, index);
}
static inline Rect item_on_page(const Item *item, Point scroll) {
    return item->anchor == ANCHOR_SCREEN ? rect_moved(item->bounds, scroll.x, scroll.y) : item->bounds;
}
/* The rectangle of a collapsed border, centred on the grid line. */
Rect item_edge_rect(const Layout *layout, const Box *cell, Side side);

/* Walks the items that meet `region` of the page. Each comes once for each band that it is in, back to
 * front within the band, and `clip` is then the part of the region that it covers there. */
typedef struct {
    const DisplayList *list;
    Rect region, clip;
    Point scroll;
    int band;
    uint32_t next, next_unanchored;
} ItemCursor;

ItemCursor display_list_cursor(const DisplayList *list, Rect region, Point scroll);
const Item *item_cursor_next(ItemCursor *cursor);

/* The items that do not simply move with a scroll. */
const uint32_t *display_list_unanchored(const DisplayList *list, uint32_t *count);
/* Changes whenever what `region` shows does. */
uint64_t display_list_fingerprint(const DisplayList *list, Rect region);
