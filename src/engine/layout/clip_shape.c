#include "engine/layout/clip_shape.h"

#include "engine/layout/drawings/drawing_path.h"
#include "engine/layout/shapes.h"

#include <math.h>

static void add_corner(Polygon *polygon, double x, double y) {
    if (polygon->count == MOST_CORNERS)
        return;
    polygon->corners[polygon->count].x = (float)x;
    polygon->corners[polygon->count++].y = (float)y;
}

/* Quarters count clockwise from the top left. */
static void add_quarter(Polygon *polygon, Place centre, Place radii, int quarter) {
    int steps = int_clamp((int)(2 * sqrt(fmin(1e6, fmax(radii.x, radii.y)))), 1, 100);
    for (int step = 0; step <= steps; step++) {
        double angle = (quarter + 2 + (double)step / steps) * M_PI / 2;
        add_corner(polygon, centre.x + radii.x * cos(angle), centre.y + radii.y * sin(angle));
    }
}

static void add_rounded(Polygon *polygon, Place low, Place high, const Place radii[4]) {
    double scale = 1;
    for (int side = 0; side < SIDE_COUNT; side++) {
        Place one = radii[side], next = radii[(side + 1) % 4];
        double sum = side % 2 ? one.y + next.y : one.x + next.x;
        if (sum > 0)
            scale = fmin(scale, (side % 2 ? high.y - low.y : high.x - low.x) / sum);
    }
    for (int corner = 0; corner < 4 && low.x < high.x && low.y < high.y; corner++) {
        Place own = {radii[corner].x * scale, radii[corner].y * scale};
        add_quarter(polygon,
                    (Place){corner % 3 ? high.x - own.x : low.x + own.x,
                            corner >= 2 ? high.y - own.y : low.y + own.y},
                    own, corner);
    }
}

static double resolved(Dimension dimension, double whole) {
    return length_to_pixels(dimension_resolve(dimension, length_from_pixels(whole)));
}

static Place place_in(Pair pair, Rect rect) {
    return (Place){resolved(pair.x, rect.width), resolved(pair.y, rect.height)};
}

static double to_side(Dimension radius, double centre, double whole) {
    return (radius.kind == DIMENSION_MAX_CONTENT ? fmax : fmin)(fabs(centre), fabs(whole - centre));
}

static void add_ellipse(Polygon *polygon, const ClipShape *shape, Rect rect) {
    Place centre = place_in(shape->points[0], rect), radii = place_in(shape->points[1], rect);
    Dimension across = shape->points[1].x, down = shape->kind == SHAPE_ELLIPSE ? shape->points[1].y : across;
    if (across.kind >= DIMENSION_MIN_CONTENT)
        radii.x = to_side(across, centre.x, rect.width);
    if (down.kind >= DIMENSION_MIN_CONTENT)
        radii.y = to_side(down, centre.y, rect.height);
    if (shape->kind == SHAPE_OF_CIRCLE && across.kind >= DIMENSION_MIN_CONTENT)
        radii.x = radii.y = (across.kind == DIMENSION_MAX_CONTENT ? fmax : fmin)(radii.x, radii.y);
    else if (shape->kind == SHAPE_OF_CIRCLE)
        radii.x = radii.y = resolved(across, hypot(rect.width, rect.height) / M_SQRT2);
    for (int quarter = 0; quarter < 4; quarter++)
        add_quarter(polygon, centre, radii, quarter);
}

static void add_corners(Polygon *polygon, Slice corners) {
    for (Place place; drawing_take_number(&corners, &place.x) && drawing_take_number(&corners, &place.y);)
        add_corner(polygon, place.x, place.y);
}

/* Its shapes become one polygon, joined by edges that go there and back. Without one, nothing is clipped. */
static void add_drawn(Polygon *polygon, const Layout *layout, Name id, Rect rect) {
    const Tree *tree = layout->tree;
    NodeId clip = map_get(&layout->clip_paths, hash_mix(id, 0));
    if (!slice_is(tree_name(tree, clip), "clipPath")) {
        add_rounded(polygon, (Place){-LIMIT_SCREEN_SIDE, -LIMIT_SCREEN_SIDE},
                    (Place){LIMIT_SCREEN_SIDE, LIMIT_PAGE_PIXELS}, (Place[4]){{0}});
        return;
    }
    double zoom = layout->cascade->rules->device.zoom;
    bool fits_box = slice_is(drawing_attribute(tree, clip, "clipPathUnits"), "objectBoundingBox");
    Matrix units = drawing_transform(tree, clip, (Matrix){1, 0, 0, 1, 0, 0});
    units = matrix_times((Matrix){fits_box ? rect.width : zoom, 0, 0, fits_box ? rect.height : zoom, 0, 0},
                         units);
    for (NodeId shape = tree_first_element(tree, clip); shape && polygon->count < MOST_CORNERS;
         shape = tree_next_element(tree, shape)) {
        char buffer[20 * MOST_CORNERS];
        Writer text = writer_over(buffer, sizeof buffer);
        int first = polygon->count;
        drawing_write_outline(tree, shape, drawing_transform(tree, shape, units), &text);
        add_corners(polygon, writer_text(&text));
        polygon->is_even_odd |= slice_is(drawing_attribute(tree, shape, "clip-rule"), "evenodd");
        if (polygon->count == first)
            continue;
        add_corner(polygon, polygon->corners[first].x, polygon->corners[first].y);
        add_corner(polygon, polygon->corners[0].x, polygon->corners[0].y);
    }
}

static void add_path(Polygon *polygon, Slice data, double zoom) {
    char buffer[20 * MOST_CORNERS];
    Writer text = writer_over(buffer, sizeof buffer);
    pen_follow_path(&(Pen){.matrix = {zoom, 0, 0, zoom, 0, 0}, .out = &text}, data);
    add_corners(polygon, writer_text(&text));
}

static Rounded reference_box(const Layout *layout, const Box *box, int edge) {
    if (!box_has_metrics(box))
        return (Rounded){.rect = area_snapped(box->first_fragment
                                                  ? layout_fragment(layout, box->first_fragment)->area
                                                  : box->area)};
    Rounded shape = shape_of_box(layout, box, edge % EDGE_MARGIN);
    int margins[SIDE_COUNT];
    for (int side = 0; side < SIDE_COUNT; side++)
        margins[side] = edge == EDGE_MARGIN ? -length_round(box->metrics->margin[side]) : 0;
    return rounded_inset(&shape, margins);
}

static int edge_of(const Layout *layout, Name shape) {
    return names_text(&layout->tree->names, shape).data[offsetof(ClipShape, edge)];
}

int clip_shape_edge(const Layout *layout, const Style *style) {
    return edge_of(layout, style->clip_path);
}

static void make_polygon(const Layout *layout, Name name, const Rounded *reference, Polygon *polygon) {
    const Names *names = &layout->tree->names;
    ClipShape shape;
    Slice packed = names_text(names, name);
    memcpy(&shape, packed.data, packed.length);
    Rect rect = reference->rect;
    Place radii[4];
    polygon->is_even_odd = shape.is_even_odd;
    polygon->origin = (Point){rect.x, rect.y};
    polygon->count = 0;
    switch (shape.kind) {
    case SHAPE_OF_BOX:
        for (int i = 0; i < 4; i++)
            radii[i] = (Place){reference->radii[i].width, reference->radii[i].height};
        add_rounded(polygon, (Place){0}, (Place){rect.width, rect.height}, radii);
        break;
    case SHAPE_INSET:
        for (int i = 0; i < 4; i++)
            radii[i] = place_in(shape.points[2 + i], rect);
        add_rounded(polygon, place_in(shape.points[0], rect), place_in(shape.points[1], rect), radii);
        break;
    case SHAPE_OF_POLYGON:
        for (uint32_t i = 0; i < shape.count; i++)
            add_corner(polygon, place_in(shape.points[i], rect).x, place_in(shape.points[i], rect).y);
        break;
    case SHAPE_DRAWN: add_drawn(polygon, layout, shape.path, rect); break;
    case SHAPE_PATH:
        add_path(polygon, names_text(names, shape.path), layout->cascade->rules->device.zoom);
        break;
    default: add_ellipse(polygon, &shape, rect); break;
    }
}

void clip_shape_in(const Layout *layout, const Style *style, const Rounded *reference, Polygon *polygon) {
    make_polygon(layout, style->clip_path, reference, polygon);
}

static void make_polygon_of_box(const Layout *layout, const Box *box, Name shape, Polygon *polygon) {
    Rounded reference = reference_box(layout, box, edge_of(layout, shape));
    make_polygon(layout, shape, &reference, polygon);
}

void clip_shape_of(const Layout *layout, const Box *box, Polygon *polygon) {
    make_polygon_of_box(layout, box, box_style(layout, box)->clip_path, polygon);
}

void clip_shape_outside(const Layout *layout, const Box *box, Polygon *polygon) {
    make_polygon_of_box(layout, box, box_style(layout, box)->shape_outside, polygon);
}

bool polygon_find_extent(const Polygon *polygon, double top, double bottom, float *left, float *right) {
    *left = INFINITY;
    *right = -INFINITY;
    top -= polygon->origin.y;
    bottom -= polygon->origin.y;
    for (int i = 0; i < polygon->count; i++) {
        int next = (i + 1) % polygon->count;
        Place ends[] = {{polygon->corners[i].x, polygon->corners[i].y},
                        {polygon->corners[next].x, polygon->corners[next].y}};
        if (fmax(ends[0].y, ends[1].y) <= top || fmin(ends[0].y, ends[1].y) >= bottom)
            continue;
        /* Each end of the edge, or where the band cuts that off. */
        for (int end = 0; end < 2; end++) {
            double x = ends[end].x, cut = fmax(top, fmin(bottom, ends[end].y)) - ends[end].y;
            if (cut != 0)
                x += cut * (ends[1].x - ends[0].x) / (ends[1].y - ends[0].y);
            *left = fminf(*left, (float)(x + polygon->origin.x));
            *right = fmaxf(*right, (float)(x + polygon->origin.x));
        }
    }
    return *left <= *right;
}

enum { LINES = 4, PARTS = 64, MOST_PIXELS = 256 };

/* For each pixel, adds up how often the polygon winds round its parts on this line. */
static void wind_line(const Polygon *polygon, int x, double y, int count, int *changes) {
    for (int i = 0; i < polygon->count; i++) {
        int next = i + 1 == polygon->count ? 0 : i + 1;
        double top = polygon->corners[i].y, bottom = polygon->corners[next].y;
        if ((top > y) == (bottom > y))
            continue;
        double crossing = polygon->corners[i].x +
                          (polygon->corners[next].x - polygon->corners[i].x) * (y - top) / (bottom - top);
        double part = fmax(0, round(crossing * PARTS) - (double)x * PARTS);
        if (part >= count * PARTS)
            continue;
        int direction = top > y ? 1 : -1, whole = (int)part / PARTS, before = (int)part % PARTS;
        changes[whole] += direction * (PARTS - before);
        changes[whole + 1] += direction * before;
    }
}

void polygon_cover(const Polygon *polygon, int x, int y, int count, uint8_t *coverage) {
    int sums[MOST_PIXELS] = {0};
    for (int line = 0; line < LINES; line++) {
        int changes[MOST_PIXELS + 1] = {0};
        wind_line(polygon, x - polygon->origin.x, y - polygon->origin.y + (line + 0.5) / LINES, count,
                  changes);
        for (int i = 0, winding = 0; i < count; i++) {
            winding += changes[i];
            int amount = int_max(winding, -winding), folded = amount % (2 * PARTS);
            sums[i] += polygon->is_even_odd ? int_min(folded, 2 * PARTS - folded) : int_min(amount, PARTS);
        }
    }
    for (int i = 0; i < count; i++)
        coverage[i] = (uint8_t)int_min(255, sums[i]);
}
