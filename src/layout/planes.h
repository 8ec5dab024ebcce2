/* Planes: the parts of a page that are clipped or move as one. A box that clips, scrolls, sticks or is
 * fixed starts a plane inside that of its containing block. Boxes keep the coordinates that layout gave
 * them, and a plane says where those are seen, so no scroll needs a layout. */
#pragma once

#include "layout/box.h"

typedef enum { PLANE_PAGE, PLANE_CLIPPED, PLANE_SCROLLER, PLANE_STICKY, PLANE_FIXED } PlaneKind;

typedef struct {
    PlaneId parent;
    PlaneId port; /* the nearest scroller or fixed plane around it; 0 for the page */
    BoxId box;
    uint8_t kind;
    bool has_corners, is_rounded; /* its own clip is not square; that or an outer one is not */
    bool is_fixed, follows_page_scroll, is_rtl;
    Rect clip;    /* in the parent's coordinates */
    Rect content; /* of a scroller and the page, all that is in it; of a sticky box, what it must stay in */
    Point scroll;
} Plane;

/* Adding `offset` turns the plane's coordinates into the page's, and `clip` is in those. */
typedef struct {
    Point offset;
    Rect clip;
} PlaneView;

#define EVERYWHERE \
    ((Rect){-2 * LIMIT_PAGE_PIXELS, -2 * LIMIT_PAGE_PIXELS, 6 * LIMIT_PAGE_PIXELS, 6 * LIMIT_PAGE_PIXELS})

static inline Plane *plane_at(const Pool *planes, PlaneId id) {
    return POOL_AT(planes, Plane, id);
}

/* Fills `planes`, of which the first is the page, and gives every box its own. False if there is no room. */
bool planes_build(Pool *planes, const Layout *layout);

/* The plane that a box is painted in. */
PlaneId plane_of_box(const Layout *layout, const Box *box);

/* Makes whatever scrolls there large enough to bring `rect` into view. */
void plane_reach(Pool *planes, PlaneId id, Rect rect);

PlaneView plane_view(const Pool *planes, const Layout *layout, PlaneId id, Point page_scroll);

/* Every place on the page where `rect` can be seen. Not for fixed planes. */
Rect plane_range(const Pool *planes, const Layout *layout, PlaneId id, Rect rect);

/* Stays within the content. Returns whether it moved. */
bool plane_scroll_to(Plane *plane, Point scroll);

/* The part of `by` that lies along the axes where a finger may scroll the plane. */
Point plane_touch_axes(const Plane *plane, const Layout *layout, Point by);

/* The innermost plane from `id` outwards that a finger can scroll that way, or 0. */
PlaneId plane_find_scroller(const Pool *planes, const Layout *layout, PlaneId id, Point by);
