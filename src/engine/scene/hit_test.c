#include "engine/scene/hit_test.h"

#include "engine/layout/clip_shape.h"
#include "engine/layout/drawings/drawing_links.h"
#include "engine/layout/shapes.h"

#include <math.h>

typedef enum { SHAPE_RECTANGLE, SHAPE_CIRCLE, SHAPE_POLYGON, SHAPE_WHOLE } Shape;

/* Reads a hotspot's coordinates, which count CSS pixels from the picture's corner, or a drawing's own units.
 */
typedef struct {
    Slice rest;
    Rect picture;
    DrawingFit fit;
} Coordinates;

typedef struct {
    double x, y;
} Vertex;

static Shape shape_of(const Link *link) {
    Slice shape = link->hotspot->shape;
    if (slice_starts_with(shape, "circ"))
        return SHAPE_CIRCLE;
    if (slice_starts_with(shape, "poly") || slice_starts_with(shape, DRAWING_SHAPE))
        return SHAPE_POLYGON;
    return slice_is(shape, "default") ? SHAPE_WHOLE : SHAPE_RECTANGLE;
}

static Coordinates coordinates_of(const Layout *layout, const Link *link) {
    const Box *box = layout_box(layout, link->box);
    Rect picture = area_snapped(box_content_area(box));
    double zoom = layout->cascade->rules->device.zoom;
    DrawingFit fit = {0, 0, zoom, zoom};
    bool is_stretched = slice_starts_with(link->hotspot->shape, DRAWING_SHAPE) &&
                        !drawing_links_fit(link->hotspot->shape, picture.width, picture.height, &fit) &&
                        tree_node(layout->tree, box->node)->space != NAMESPACE_SVG;
    if (is_stretched) {
        fit.scale_x = (double)picture.width / int_max(1, box->metrics->picture.natural.width);
        fit.scale_y = (double)picture.height / int_max(1, box->metrics->picture.natural.height);
    }
    return (Coordinates){link->hotspot->coords, picture, fit};
}

static bool take_number(Coordinates *coordinates, double scale, double offset, double *number) {
    for (; coordinates->rest.length; coordinates->rest = slice_skip(coordinates->rest, 1)) {
        if (!slice_cut_number(&coordinates->rest, number))
            continue;
        *number = fmax(-LIMIT_PAGE_PIXELS, fmin(LIMIT_PAGE_PIXELS, *number * scale + offset));
        return true;
    }
    return false;
}

static bool take_radius(Coordinates *coordinates, double *radius) {
    return take_number(coordinates, coordinates->fit.scale_x, 0, radius);
}

static bool take_vertex(Coordinates *coordinates, Vertex *vertex) {
    const DrawingFit *fit = &coordinates->fit;
    if (!take_number(coordinates, fit->scale_x, fit->x, &vertex->x) ||
        !take_number(coordinates, fit->scale_y, fit->y, &vertex->y))
        return false;
    vertex->x += coordinates->picture.x;
    vertex->y += coordinates->picture.y;
    return true;
}

Rect hotspot_bounds(const Layout *layout, const Link *link) {
    Coordinates coordinates = coordinates_of(layout, link);
    Shape shape = shape_of(link);
    Vertex low, high, vertex;
    double radius = 0;
    if (shape == SHAPE_WHOLE)
        return coordinates.picture;
    if (!take_vertex(&coordinates, &low) || (shape == SHAPE_CIRCLE && !take_radius(&coordinates, &radius)))
        return (Rect){0};
    high = low;
    for (int count = 1; (shape == SHAPE_POLYGON || (shape == SHAPE_RECTANGLE && count < 2)) &&
                        take_vertex(&coordinates, &vertex);
         count++) {
        low = (Vertex){fmin(low.x, vertex.x), fmin(low.y, vertex.y)};
        high = (Vertex){fmax(high.x, vertex.x), fmax(high.y, vertex.y)};
    }
    return rect_from_edges((int)floor(low.x - radius), (int)floor(low.y - radius), (int)ceil(high.x + radius),
                           (int)ceil(high.y + radius));
}

/* A point is inside if a ray from it crosses an odd number of edges. */
static bool polygon_contains(Coordinates coordinates, Vertex first, Vertex point) {
    bool inside = false, closed = false;
    for (Vertex from = first, to; !closed; from = to) {
        closed = !take_vertex(&coordinates, &to);
        if (closed)
            to = first;
        if ((from.y > point.y) != (to.y > point.y) &&
            point.x < from.x + (to.x - from.x) * (point.y - from.y) / (to.y - from.y))
            inside = !inside;
    }
    return inside;
}

bool hotspot_contains(const Layout *layout, const Link *link, Point point) {
    Shape shape = link->hotspot ? shape_of(link) : SHAPE_WHOLE;
    if (shape != SHAPE_CIRCLE && shape != SHAPE_POLYGON)
        return true;
    Coordinates coordinates = coordinates_of(layout, link);
    Vertex first, middle = {point.x + 0.5, point.y + 0.5};
    double radius;
    if (!take_vertex(&coordinates, &first))
        return false;
    if (shape == SHAPE_POLYGON)
        return polygon_contains(coordinates, first, middle);
    return take_radius(&coordinates, &radius) && hypot(middle.x - first.x, middle.y - first.y) <= radius;
}

/* From the page to where it lies among the boxes of that plane. False if that is out of sight. */
static bool point_in_plane(const ItemCursor *cursor, PlaneId plane, Point *point) {
    PlaneView view = display_plane_view(cursor->list, plane, cursor->scroll);
    if (view.transformed &&
        !plane_inward(&cursor->list->planes, cursor->list->layout, view, cursor->scroll, point))
        return false;
    *point = (Point){point->x - view.offset.x, point->y - view.offset.y};
    return true;
}

static bool is_clipped_away(const ItemCursor *cursor, const Item *item, Point on_page) {
    const Layout *layout = cursor->list->layout;
    for (EffectId id = item->effect; id; id = display_effect(cursor->list, id)->parent) {
        const Box *box = layout_box(layout, display_effect(cursor->list, id)->box);
        Point point = on_page;
        Polygon polygon;
        uint8_t coverage = 0;
        if (!box_style(layout, box)->clip_path)
            continue;
        clip_shape_of(layout, box, &polygon);
        if (point_in_plane(cursor, plane_of_box(layout, box), &point))
            polygon_cover(&polygon, point.x, point.y, 1, &coverage);
        if (!coverage)
            return true;
    }
    return false;
}

/* Whether the item takes a touch at `point`, or one that many pixels off, as far as rounded corners go. */
static bool takes_touch(const ItemCursor *cursor, const Item *item, Point point, int reach) {
    const DisplayList *list = cursor->list;
    const Layout *layout = list->layout;
    const Box *box = layout_box(layout, item->box);
    if (item->kind == ITEM_CANVAS || (item->kind >= ITEM_SHADOW && item->kind < ITEM_LINK) ||
        box_style(layout, box)->pointer_events == POINTER_NONE || is_clipped_away(cursor, item, point))
        return false;
    Rect bounds =
        item->kind == ITEM_TEXT ? area_snapped(layout_fragment(layout, item->detail)->area) : item->bounds;
    Rounded shape = item->kind == ITEM_TEXT ? (Rounded){.rect = bounds}
                                            : shape_with_corners(layout, box_style(layout, box), bounds);
    Point offset = cursor->view.offset;
    if (cursor->view.transformed &&
        !plane_inward(&list->planes, layout, cursor->view, cursor->scroll, &point))
        return false;
    for (const Plane *plane = plane_at(&list->planes, item->plane);;
         plane = plane_at(&list->planes, plane->parent)) {
        shape = rounded_grown(&shape, reach);
        if (rounded_coverage(&shape, point.x - offset.x, point.y - offset.y) == 0)
            return false;
        while (plane->is_rounded && !plane->has_corners)
            plane = plane_at(&list->planes, plane->parent);
        if (!plane->is_rounded)
            return true;
        shape = shape_of_box(layout, layout_box(layout, plane->box), EDGE_PADDING);
        offset = display_plane_view(list, plane->parent, cursor->scroll).offset;
    }
}

const Item *hit_test_item(const DisplayList *list, Point point, Point scroll) {
    const Item *topmost = NULL;
    ItemCursor cursor = display_list_cursor(list, (Rect){point.x, point.y, 1, 1}, scroll);
    for (const Item *item; (item = item_cursor_next(&cursor));)
        topmost = takes_touch(&cursor, item, point, 0) ? item : topmost;
    return topmost;
}

/* Such as a fixed bar that has scrolled over a link. */
static bool hides_links(const ItemCursor *cursor, const Item *item, Point point) {
    return item->kind != ITEM_TEXT && item->kind != ITEM_LINK && rect_contains(cursor->clip, point) &&
           !layout_box(cursor->list->layout, item->box)->link && takes_touch(cursor, item, point, 0);
}

LinkId hit_test(const DisplayList *list, Point point, Point scroll, int reach) {
    LinkId best = 0;
    Point best_point = {0};
    int best_distance = reach * reach;
    ItemCursor cursor = display_list_cursor(list, rect_grown((Rect){point.x, point.y, 1, 1}, reach), scroll);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (best && hides_links(&cursor, item, best_point)) {
            best = 0;
            best_distance = reach * reach;
        }
        if (item->kind != ITEM_LINK)
            continue;
        Point nearest = {int_clamp(point.x, cursor.clip.x, rect_right(cursor.clip) - 1),
                         int_clamp(point.y, cursor.clip.y, rect_bottom(cursor.clip) - 1)};
        int distance =
            (nearest.x - point.x) * (nearest.x - point.x) + (nearest.y - point.y) * (nearest.y - point.y);
        const Link *link = layout_link(list->layout, item->detail);
        /* The parts of a map are exact, since a near miss there is often another room. */
        Point in_plane = point;
        point_in_plane(&cursor, item->plane, &in_plane);
        if (distance > best_distance || !takes_touch(&cursor, item, point, reach) ||
            (link->hotspot && (distance || !hotspot_contains(list->layout, link, in_plane))))
            continue;
        best = item->detail;
        best_point = nearest;
        best_distance = distance;
    }
    return best && layout_link(list->layout, best)->href.data ? best : 0;
}
