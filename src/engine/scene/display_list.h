/* The display list: what to paint and what can be touched, back to front, indexed by position.
 * An item points at its box, so a change of colour needs a repaint and nothing else. */
#pragma once

#include "engine/scene/planes.h"

typedef enum {
    ITEM_CANVAS,   /* `box`'s background over the whole page or frame */
    ITEM_BOX,      /* background and border, of the fragment `detail` if that is not 0 */
    ITEM_BACKDROP, /* a row's or column's background behind one cell */
    ITEM_EDGE,     /* a cell's collapsed border on the side `detail` */
    ITEM_TEXT,     /* the fragment `detail` */
    ITEM_PICTURE,
    ITEM_BULLET,
    ITEM_SHADOW, /* these two are of the fragment `detail` if that is not 0 */
    ITEM_OUTLINE,
    ITEM_BACKDROP_FILTER, /* what lies behind the box, through its backdrop-filter */
    ITEM_BORDER_IMAGE,
    ITEM_RULE,    /* between two columns */
    ITEM_FIELD,   /* what has been typed into the box */
    ITEM_MASK,    /* paints nothing, but stands for the mask's pictures or a filter's region */
    ITEM_LINK,    /* paints nothing: the link `detail` can be touched here */
    ITEM_SURFACE, /* paints nothing, but takes a touch */
} ItemKind;

typedef uint32_t EffectId;

typedef struct {
    Rect bounds; /* in its plane; nothing is painted outside them */
    BoxId box;
    uint32_t detail;
    PlaneId plane;
    EffectId effect : 24;
    unsigned kind : 7;
    unsigned has_fixed_picture : 1;
} Item;

/* A run of items that are painted together, and then given what their box's style says: its opacity, filters,
 * clip-path, mask, transform and blending. */
typedef struct {
    EffectId parent;
    uint32_t first, end; /* its first item, and the one after its last */
    BoxId box;
    bool needs_surface; /* opacity alone can do without */
    bool has_motion; /* its pixels can change while nothing is said to have, so they are not worth keeping */
} Effect;

enum { ITEMS_IN_A_CHUNK = 64 };

typedef struct {
    const Layout *layout;
    Pool items, planes, effects;
    Rect *chunks; /* round each ITEMS_IN_A_CHUNK items that share a plane, so that a long scroller is passed
                     over quickly */
    bool has_backdrop_filter;
    bool has_unscrolled; /* some items do not simply move with the page */
    bool has_unscrolled_in_bands;
    Size size; /* of the page; at least the viewport */
    /* The page is cut into bands. Band b's items are entries[starts[b]] up to entries[starts[b + 1]], and
     * one more such run after the last holds the items that can be anywhere. */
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
static inline const Effect *display_effect(const DisplayList *list, EffectId id) {
    return POOL_AT(&list->effects, Effect, id);
}

static inline PlaneView display_plane_view(const DisplayList *list, PlaneId id, Point scroll) {
    return plane_view(&list->planes, list->layout, id, scroll);
}

static inline bool item_is_unscrolled(const DisplayList *list, const Item *item) {
    return item->has_fixed_picture || plane_at(&list->planes, item->plane)->follows_page_scroll;
}

/* Nothing of the effect shows until there is a new layout. A closed menu is often hidden so. */
bool display_is_faded_out(const DisplayList *list, EffectId id);

/* The box's border is drawn through the middle of its legend. */
Area item_border_area(const Layout *layout, const Box *box);

/* The details of a clip's two ITEM_PICTUREs. The overlay is its poster, subtitle and controls. */
enum { RECORDING_FRAME, RECORDING_OVERLAY };
