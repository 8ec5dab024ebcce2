/* Planes: the parts of a page that are clipped or move as one. A box that clips, scrolls, sticks, is
 * fixed, is transformed or has a filter starts a plane inside that of its containing block. Boxes keep the
 * coordinates that layout gave them, and a plane says where those are seen, so no scroll needs a layout. */
#pragma once

#include "base/matrix.h"
#include "engine/layout/box.h"

typedef enum {
    PLANE_PAGE,
    PLANE_CLIPPED,
    PLANE_SCROLLER,
    PLANE_STICKY,
    PLANE_FIXED,
    PLANE_TRANSFORMED
} PlaneKind;

/* A transformed plane is painted apart, and then filtered and put in its place. Clips outside it apply after
 * that.
 */
typedef struct {
    Homography outward, inward;
    int reach;      /* of its filters */
    bool is_hidden; /* it is seen edge on, or has turned a hidden back */
    bool is_shift;  /* by whole pixels, and nothing more */
    bool moves;
} PlaneTransform;

typedef struct {
    PlaneId parent;
    PlaneId port; /* the nearest scroller or fixed plane around it; 0 for the page */
    BoxId box;
    uint8_t kind;
    bool has_corners, is_rounded; /* its own clip is not square; that or an outer one is not */
    bool is_fixed, follows_page_scroll, is_rtl;
    bool is_marquee, is_in_marquee;
    Rect clip;    /* in the parent's coordinates */
    Rect content; /* of a scroller and the page, all that is in it; of a sticky box, what it must stay in */
    Point scroll;
    PlaneTransform *transform;
} Plane;

/* Adding `offset` turns the plane's coordinates into the page's, and `clip` is in those. Inside a transformed
 * plane, both hold before its transform. */
typedef struct {
    Point offset;
    Rect clip;
    PlaneId transformed; /* the nearest such plane, or 0 */
} PlaneView;

#define EVERYWHERE \
    ((Rect){-2 * LIMIT_PAGE_PIXELS, -2 * LIMIT_PAGE_PIXELS, 6 * LIMIT_PAGE_PIXELS, 6 * LIMIT_PAGE_PIXELS})

static inline Plane *plane_at(const Pool *planes, PlaneId id) {
    return POOL_AT(planes, Plane, id);
}

/* Fills `planes`, of which the first is the page, and gives every box its own. False if there is no room. */
bool planes_build(Pool *planes, const Layout *layout, Arena *memory);
/* After a change in the style of a transformed plane's box. */
void plane_update_transform(const Layout *layout, const Plane *plane);

/* The plane that a box is painted in. */
PlaneId plane_of_box(const Layout *layout, const Box *box);

/* Makes whatever scrolls there large enough to bring `rect` into view. */
void plane_reach(Pool *planes, PlaneId id, Rect rect);

PlaneView plane_view(const Pool *planes, const Layout *layout, PlaneId id, Point page_scroll);

/* `rect` is as `view` has it. Takes it out through each transformed plane, up to but not through `until`. */
Rect plane_outward(const Pool *planes, const Layout *layout, PlaneView view, Rect rect, Point page_scroll,
                   PlaneId until);
/* From the page to where `view` has that point. False if it is clipped away or hidden on the way. */
bool plane_inward(const Pool *planes, const Layout *layout, PlaneView view, Point page_scroll, Point *point);

/* Every place on the page where `rect` can be seen. Not for fixed planes. */
Rect plane_range(const Pool *planes, const Layout *layout, PlaneId id, Rect rect);

/* Stays within the content. Returns whether it moved. */
bool plane_scroll_to(Plane *plane, Point scroll);

/* The part of `by` that lies along the axes where a finger may scroll the plane. */
Point plane_touch_axes(const Plane *plane, const Layout *layout, Point by);

/* The innermost plane from `id` outwards that a finger can scroll that way, or 0. */
PlaneId plane_find_scroller(const Pool *planes, const Layout *layout, PlaneId id, Point by);
