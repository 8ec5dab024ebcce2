/* The first half walks the boxes once, and gives each its plane. The second maps rectangles and points
 * between a plane and the page, and scrolls one. */
#include "engine/scene/planes.h"

#include "engine/layout/placement.h"
#include "engine/layout/shapes.h"
#include "engine/layout/transform.h"
#include "engine/scene/filter_reach.h"

/* When the pool is full, the box stays in its parent's plane. */
static PlaneId add_plane(Pool *planes, PlaneId parent, PlaneKind kind, BoxId box, Rect clip) {
    Plane *plane = POOL_ADD(planes, Plane), *outer = plane_at(planes, parent);
    if (!plane)
        return parent;
    PlaneId port = outer->kind == PLANE_SCROLLER || outer->kind == PLANE_FIXED ? parent : outer->port;
    *plane = (Plane){.parent = parent,
                     .port = port,
                     .box = box,
                     .kind = (uint8_t)kind,
                     .is_rounded = outer->is_rounded,
                     .is_in_marquee = outer->is_in_marquee,
                     .is_fixed = outer->is_fixed || kind == PLANE_FIXED,
                     .follows_page_scroll =
                         outer->follows_page_scroll || kind == PLANE_FIXED || (kind == PLANE_STICKY && !port),
                     .clip = clip,
                     .content = clip};
    return planes->count - 1;
}

static const Box *block_around(const Layout *layout, const Box *box) {
    while (box && !box_has_metrics(box))
        box = layout_box(layout, box->parent);
    return box;
}

PlaneId plane_of_box(const Layout *layout, const Box *box) {
    return box_has_metrics(box) ? box->metrics->plane : block_around(layout, box)->metrics->inner_plane;
}

static PlaneId add_sticky_plane(Pool *planes, const Layout *layout, const Box *box, PlaneId parent) {
    const Box *container = block_around(layout, layout_box(layout, box->parent));
    while (container && (container->kind == BOX_ROW || container->kind == BOX_ROW_GROUP))
        container = layout_box(layout, container->parent);
    PlaneId id =
        container ? add_plane(planes, parent, PLANE_STICKY, layout_box_id(layout, box), EVERYWHERE) : parent;
    if (id == parent)
        return id;
    Area within = area_inset(box_content_area(container), box->metrics->margin);
    if (container->flags & BOX_HAS_ITEMS && style_is_grid(box_style(layout, container)))
        within = (Area){within.x, box->area.y, within.width, box->metrics->sticky_room};
    /* A scroller's content is as large as it turns out to be. */
    plane_at(planes, id)->content =
        container->flags & BOX_CLIPS && plane_at(planes, parent)->kind == PLANE_SCROLLER
            ? EVERYWHERE
            : area_snapped(within);
    return id;
}

/* CSS 2.1, 11.1.2: every edge counts from the top left corner. */
static Rect stated_clip(const Layout *layout, const Box *box) {
    Length edges[SIDE_COUNT] = {0, box->area.width, box->area.height, 0};
    for (size_t side = 0; side < SIDE_COUNT; side++) {
        Dimension edge = PACKED_AT(&layout->tree->names, box_style(layout, box)->clip, Dimension, side);
        edges[side] = dimension_is_auto(edge) ? edges[side] : edge.fixed;
    }
    return area_snapped((Area){
        length_add(box->area.x, edges[SIDE_LEFT]), length_add(box->area.y, edges[SIDE_TOP]),
        length_add(edges[SIDE_RIGHT], -edges[SIDE_LEFT]), length_add(edges[SIDE_BOTTOM], -edges[SIDE_TOP])});
}

static PlaneId add_outer_planes(Pool *planes, const Layout *layout, const Box *box, PlaneId id) {
    const Style *style = box_style(layout, box);
    if (box->flags & BOX_ABSOLUTE) {
        const Box *container = block_around(layout, placement_container_of(layout, box));
        id = container ? container->metrics->inner_plane : 0;
        if (style->position == POSITION_FIXED && !container)
            id = add_plane(planes, 0, PLANE_FIXED, layout_box_id(layout, box), EVERYWHERE);
        else if (style->position == POSITION_FIXED && container->flags & BOX_IS_FRAME)
            id = add_plane(planes, container->metrics->plane, PLANE_CLIPPED, layout_box_id(layout, container),
                           area_snapped(box_padding_area(container)));
        if (style->clip)
            id = add_plane(planes, id, PLANE_CLIPPED, layout_box_id(layout, box), stated_clip(layout, box));
    }
    return style->position == POSITION_STICKY && box->kind != BOX_BULLET
               ? add_sticky_plane(planes, layout, box, id)
               : id;
}

void plane_update_transform(const Layout *layout, const Plane *plane) {
    const Box *box = layout_box(layout, plane->box);
    const Style *style = box_style(layout, box);
    PlaneTransform *transform = plane->transform;
    Homography *homography = &transform->outward;
    *homography = homography_of(space_unchanged);
    bool shows = !transform_needs_plane(layout, box) || transform_homography(layout, box, homography);
    /* A ticker's letters stay sharp, and its pixels need only be copied. */
    transform->is_shift = homography_keeps_axes(*homography) && fabs(homography->at[0][0] - 1) < 1e-6;
    if (transform->is_shift)
        *homography = homography_of(space_shift(round(homography->at[0][2]), round(homography->at[1][2]), 0));
    transform->is_hidden = !shows || !homography_invert(*homography, &transform->inward);
    transform->reach = filters_reach(&layout->tree->names, style->filter);
    transform->moves = style->moves;
}

static PlaneId add_transformed_plane(Pool *planes, const Layout *layout, const Box *box, PlaneId parent,
                                     Arena *memory) {
    bool is_transformed = box_style(layout, box)->filter || transform_needs_plane(layout, box);
    PlaneTransform *transform = is_transformed ? ARENA_TAKE(memory, PlaneTransform, 1) : NULL;
    PlaneId id = transform
                     ? add_plane(planes, parent, PLANE_TRANSFORMED, layout_box_id(layout, box), EVERYWHERE)
                     : parent;
    if (id == parent)
        return id;
    plane_at(planes, id)->is_rounded = false;
    plane_at(planes, id)->transform = transform;
    plane_update_transform(layout, plane_at(planes, id));
    return id;
}

/* All that `rect` can reach. Smoothing takes it a pixel further. */
static Rect transformed_bounds(const PlaneTransform *transform, Rect rect, int reach) {
    if (transform->is_hidden || rect_is_empty(rect))
        return (Rect){0};
    return homography_bounds(&transform->outward, rect_grown(rect, reach));
}

static int whole_reach(const PlaneTransform *transform) {
    return transform->reach + !transform->is_shift;
}

static PlaneId add_inner_plane(Pool *planes, const Layout *layout, const Box *box) {
    const Style *style = box_style(layout, box);
    Rect clip = area_snapped(box_padding_area(box));
    if (style->overflow_x == OVERFLOW_CLIP && style->overflow_y == OVERFLOW_CLIP) {
        static const int edges[] = {EDGE_PADDING, EDGE_BORDER, EDGE_CONTENT};
        clip = rect_grown(shape_of_box(layout, box, edges[style->clip_margin.edge]).rect,
                          length_round(style->clip_margin.width));
    }
    if (style->overflow_x == OVERFLOW_VISIBLE && style->overflow_y == OVERFLOW_CLIP)
        clip = (Rect){EVERYWHERE.x, clip.y, EVERYWHERE.width, clip.height};
    if (style->overflow_y == OVERFLOW_VISIBLE && style->overflow_x == OVERFLOW_CLIP)
        clip = (Rect){clip.x, EVERYWHERE.y, clip.width, EVERYWHERE.height};
    bool scrolls = box->flags & BOX_IS_FRAME ||
                   (style->overflow_x != OVERFLOW_VISIBLE && style->overflow_x != OVERFLOW_CLIP);
    PlaneId id = add_plane(planes, box->metrics->plane, scrolls ? PLANE_SCROLLER : PLANE_CLIPPED,
                           layout_box_id(layout, box), clip);
    Plane *plane = plane_at(planes, id);
    if (id == box->metrics->plane)
        return id;
    plane->has_corners = style_is_rounded(style) && (scrolls || (style->overflow_x && style->overflow_y));
    plane->is_rounded |= plane->has_corners;
    plane->is_rtl = style->is_rtl;
    plane->is_marquee =
        scrolls && !(box->flags & BOX_ANONYMOUS) && slice_is(tree_name(layout->tree, box->node), "marquee");
    plane->is_in_marquee |= plane->is_marquee;
    /* The padding at the far end scrolls into view too. */
    FOR_EACH_CHILD(layout, child, box) {
        if (!scrolls || !box_is_in_flow(child))
            continue;
        Length below = box->metrics->padding[SIDE_BOTTOM] +
                       (box_has_metrics(child) ? child->metrics->margin[SIDE_BOTTOM] : 0);
        plane_reach(
            planes, id,
            area_snapped(area_inset(child->area,
                                    (const Length[SIDE_COUNT]){
                                        [SIDE_RIGHT] = style->is_rtl ? 0 : -box->metrics->padding[SIDE_RIGHT],
                                        [SIDE_BOTTOM] = -below})));
    }
    return id;
}

/* Recursion is as deep as the box tree. */
static void assign_planes(Pool *planes, const Layout *layout, const Box *box, PlaneId id, Arena *memory) {
    if (box_has_metrics(box)) {
        id = add_outer_planes(planes, layout, box, id);
        if (box_style(layout, box)->is_stacking_context)
            id = add_transformed_plane(planes, layout, box, id, memory);
        box->metrics->plane = id;
        box->metrics->inner_plane = id = box->flags & BOX_CLIPS ? add_inner_plane(planes, layout, box) : id;
    }
    FOR_EACH_CHILD(layout, child, box)
        if (child->kind != BOX_TEXT)
            assign_planes(planes, layout, child, id, memory);
}

bool planes_build(Pool *planes, const Layout *layout, Arena *memory) {
    Plane *page = POOL_ADD(planes, Plane);
    if (!page || !layout->root)
        return false;
    *page = (Plane){.clip = EVERYWHERE, .content = {0, 0, layout->viewport.width, layout->viewport.height}};
    assign_planes(planes, layout, layout_box(layout, layout->root), 0, memory);
    return true;
}

void plane_reach(Pool *planes, PlaneId id, Rect rect) {
    Plane *plane = plane_at(planes, id);
    for (; plane->kind == PLANE_CLIPPED || plane->kind == PLANE_STICKY || plane->transform;
         plane = plane_at(planes, plane->parent)) {
        /* The page does not change its size with what moves in it. */
        if (plane->transform && !plane->transform->moves)
            rect = transformed_bounds(plane->transform, rect, 0);
        rect = rect_intersection(rect, plane->clip);
    }
    if (plane->kind == PLANE_FIXED || rect_is_empty(rect))
        return;
    Rect all = rect_union(plane->content, rect);
    plane->content = rect_from_edges(all.x, plane->content.y, rect_right(all), rect_bottom(all));
}

/* Along one axis. The box is from `start` to `end`, and may move back as far as `least` and on as far as
 * `most`. */
static int sticky_shift(const Style *style, Side side, int start, int end, int port_start, int port_size,
                        int least, int most) {
    Dimension before = style->inset[side], after = style->inset[(side + 2) % SIDE_COUNT];
    Length whole = length_from_pixels(port_size);
    int shift = dimension_is_auto(after)
                    ? 0
                    : int_clamp(port_start + port_size - length_round(dimension_resolve(after, whole)) - end,
                                int_min(0, least), 0);
    if (!dimension_is_auto(before))
        shift = int_max(shift, int_min(port_start + length_round(dimension_resolve(before, whole)) - start,
                                       int_max(0, most)));
    return shift;
}

static Point sticky_offset(const Layout *layout, const Plane *plane, Rect port) {
    const Box *box = layout_box(layout, plane->box);
    const Style *style = box_style(layout, box);
    Rect rect = area_snapped(box->area), within = plane->content;
    return (Point){sticky_shift(style, SIDE_LEFT, rect.x, rect_right(rect), port.x, port.width,
                                within.x - rect.x, rect_right(within) - rect_right(rect)),
                   sticky_shift(style, SIDE_TOP, rect.y, rect_bottom(rect), port.y, port.height,
                                within.y - rect.y, rect_bottom(within) - rect_bottom(rect))};
}

/* What a sticky box sticks to, in the coordinates of what scrolls there. */
static Rect port_rect(const Pool *planes, const Layout *layout, const Plane *plane, Point page_scroll) {
    const Plane *port = plane_at(planes, plane->port);
    Rect screen = {0, 0, layout->viewport.width, layout->viewport.height};
    return port->kind == PLANE_SCROLLER
               ? rect_moved(area_snapped(box_content_area(layout_box(layout, port->box))), port->scroll.x,
                            port->scroll.y)
           : port->kind == PLANE_FIXED ? screen
                                       : rect_moved(screen, page_scroll.x, page_scroll.y);
}

/* Recursion is as deep as the box tree. */
PlaneView plane_view(const Pool *planes, const Layout *layout, PlaneId id, Point page_scroll) {
    const Plane *plane = plane_at(planes, id);
    if (!id || plane->kind == PLANE_FIXED)
        return (PlaneView){id ? page_scroll : (Point){0}, EVERYWHERE, 0};
    PlaneView view = plane_view(planes, layout, plane->parent, page_scroll);
    if (plane->transform)
        return (PlaneView){view.offset, EVERYWHERE, id};
    Point shift = plane->kind == PLANE_STICKY
                      ? sticky_offset(layout, plane, port_rect(planes, layout, plane, page_scroll))
                      : (Point){-plane->scroll.x, -plane->scroll.y};
    enum { FARTHEST = 4 * LIMIT_PAGE_PIXELS };
    return (PlaneView){{int_clamp(view.offset.x + shift.x, -FARTHEST, FARTHEST),
                        int_clamp(view.offset.y + shift.y, -FARTHEST, FARTHEST)},
                       rect_intersection(view.clip, rect_moved(plane->clip, view.offset.x, view.offset.y)),
                       view.transformed};
}

Rect plane_outward(const Pool *planes, const Layout *layout, PlaneView view, Rect rect, Point page_scroll,
                   PlaneId until) {
    while (view.transformed && view.transformed != until && !rect_is_empty(rect)) {
        const Plane *plane = plane_at(planes, view.transformed);
        view = plane_view(planes, layout, plane->parent, page_scroll);
        rect = transformed_bounds(plane->transform, rect_moved(rect, -view.offset.x, -view.offset.y),
                                  whole_reach(plane->transform));
        rect = rect_intersection(rect_moved(rect, view.offset.x, view.offset.y), view.clip);
    }
    return rect;
}

/* Recursion is as deep as the box tree. */
bool plane_inward(const Pool *planes, const Layout *layout, PlaneView view, Point page_scroll, Point *point) {
    if (!view.transformed)
        return rect_contains(view.clip, *point);
    const Plane *plane = plane_at(planes, view.transformed);
    PlaneView outer = plane_view(planes, layout, plane->parent, page_scroll);
    if (plane->transform->is_hidden || !plane_inward(planes, layout, outer, page_scroll, point))
        return false;
    Place place = {point->x - outer.offset.x + 0.5, point->y - outer.offset.y + 0.5};
    if (!homography_place(&plane->transform->inward, &place) ||
        fabs(place.x) + fabs(place.y) > 2 * LIMIT_PAGE_PIXELS)
        return false;
    *point = (Point){(int)floor(place.x) + outer.offset.x, (int)floor(place.y) + outer.offset.y};
    return rect_contains(view.clip, *point);
}

Rect plane_range(const Pool *planes, const Layout *layout, PlaneId id, Rect rect) {
    for (const Plane *plane; id && !rect_is_empty(rect); id = plane->parent) {
        plane = plane_at(planes, id);
        if (plane->transform) {
            rect = plane->transform->moves
                       ? EVERYWHERE
                       : transformed_bounds(plane->transform, rect, whole_reach(plane->transform));
            continue;
        }
        if (plane->is_marquee) {
            rect = plane->clip;
            continue;
        }
        Rect moving = plane->kind == PLANE_STICKY ? area_snapped(layout_box(layout, plane->box)->area)
                                                  : plane->clip,
             all = rect_union(plane->content, moving);
        int before = moving.y - all.y, after = rect_bottom(all) - rect_bottom(moving);
        if (plane->kind != PLANE_CLIPPED)
            rect = rect_from_edges(EVERYWHERE.x, rect.y - (plane->kind == PLANE_STICKY ? before : after),
                                   rect_right(EVERYWHERE),
                                   rect_bottom(rect) + (plane->kind == PLANE_STICKY ? after : 0));
        rect = rect_intersection(rect, plane->clip);
    }
    return rect;
}

bool plane_scroll_to(Plane *plane, Point scroll) {
    Point before = plane->scroll;
    plane->scroll =
        (Point){int_clamp(scroll.x, plane->is_rtl ? plane->content.x - plane->clip.x : 0,
                          plane->is_rtl ? 0 : rect_right(plane->content) - rect_right(plane->clip)),
                int_clamp(scroll.y, 0, rect_bottom(plane->content) - rect_bottom(plane->clip))};
    return plane->scroll.x != before.x || plane->scroll.y != before.y;
}

Point plane_touch_axes(const Plane *plane, const Layout *layout, Point by) {
    const Box *box = layout_box(layout, plane->box);
    const Style *style = box_style(layout, box);
    /* A frame scrolls as a page does, whatever its element says. */
    bool is_frame = box->flags & BOX_IS_FRAME;
    return (Point){is_frame || style->overflow_x >= OVERFLOW_AUTO ? by.x : 0,
                   is_frame || style->overflow_y >= OVERFLOW_AUTO ? by.y : 0};
}

PlaneId plane_find_scroller(const Pool *planes, const Layout *layout, PlaneId id, Point by) {
    for (; id; id = plane_at(planes, id)->parent) {
        Plane trial = *plane_at(planes, id);
        Point own = plane_touch_axes(&trial, layout, by);
        if (trial.kind == PLANE_SCROLLER &&
            plane_scroll_to(&trial, (Point){trial.scroll.x + own.x, trial.scroll.y + own.y}))
            break;
    }
    return id;
}
