#include "base/rounded.h"

#include <math.h>
#include <string.h>

Rounded rounded_inset(const Rounded *shape, const int by[SIDE_COUNT]) {
    Rect rect = shape->rect;
    Rounded inner = {.rect = rect_from_edges(rect.x + by[SIDE_LEFT], rect.y + by[SIDE_TOP],
                                             rect_right(rect) - by[SIDE_RIGHT],
                                             rect_bottom(rect) - by[SIDE_BOTTOM])};
    for (int corner = 0; corner < 4; corner++)
        if (shape->radii[corner].width)
            inner.radii[corner] =
                (Size){int_max(0, shape->radii[corner].width - by[corner % 3 ? SIDE_RIGHT : SIDE_LEFT]),
                       int_max(0, shape->radii[corner].height - by[corner < 2 ? SIDE_TOP : SIDE_BOTTOM])};
    return inner;
}

bool rounded_is_square(const Rounded *shape) {
    return !(shape->radii[0].width | shape->radii[1].width | shape->radii[2].width | shape->radii[3].width);
}

float rounded_coverage(const Rounded *shape, int x, int y) {
    if (!rect_contains(shape->rect, (Point){x, y}))
        return 0;
    float coverage = 1;
    for (int corner = 0; corner < 4; corner++) {
        Size radius = shape->radii[corner];
        int from_side = corner % 3 ? rect_right(shape->rect) - 1 - x : x - shape->rect.x,
            from_end = corner < 2 ? y - shape->rect.y : rect_bottom(shape->rect) - 1 - y;
        if (from_side >= radius.width || from_end >= radius.height)
            continue;
        /* The distance to the ellipse, estimated from its equation's value and slope. */
        float u = 1 - ((float)from_side + 0.5f) / (float)radius.width,
              v = 1 - ((float)from_end + 0.5f) / (float)radius.height;
        float reach = sqrtf(u * u + v * v), du = u / (float)radius.width, dv = v / (float)radius.height;
        float own = 0.5f - (reach - 1) * reach / sqrtf(du * du + dv * dv);
        coverage = own < 0 ? 0 : own < coverage ? own : coverage;
    }
    return coverage;
}

/* How far a corner cuts into the shape's side, `from_end` pixels from its top or bottom. */
static float cut_of_corner(Size radius, int from_end) {
    if (from_end >= radius.height)
        return 0;
    if (from_end <= 0)
        return (float)radius.width;
    float v = 1 - (float)from_end / (float)radius.height;
    return (float)radius.width * (1 - sqrtf(1 - v * v));
}

/* From one side of a row: so many pixels are bare, and all but the first `rim` are covered. */
typedef struct {
    int bare, rim;
} RowEnd;

static RowEnd end_of_row(const Rounded *shape, Size upper, Size lower, int y) {
    const Size radii[] = {upper, lower};
    const int from_ends[] = {y - shape->rect.y, rect_bottom(shape->rect) - 1 - y};
    RowEnd end = {0};
    for (int i = 0; i < 2; i++) {
        if (from_ends[i] >= radii[i].height)
            continue;
        /* A pixel to spare each way leaves room for the error of rounded_coverage. */
        end.bare = int_max(end.bare, (int)cut_of_corner(radii[i], from_ends[i] + 2) - 1);
        end.rim = int_max(end.rim, (int)cut_of_corner(radii[i], from_ends[i] - 1) + 2);
    }
    return end;
}

void rounded_cover_run(const Rounded *shape, int x, int y, int count, uint8_t *coverage) {
    Rect rect = rect_moved(shape->rect, -x, 0);
    memset(coverage, 0, (size_t)count);
    if (y < rect.y || y >= rect_bottom(rect))
        return;
    RowEnd left = end_of_row(shape, shape->radii[0], shape->radii[3], y),
           right = end_of_row(shape, shape->radii[1], shape->radii[2], y);
    int start = int_clamp(rect.x + left.bare, 0, count),
        end = int_clamp(rect_right(rect) - right.bare, start, count);
    int solid_start = int_clamp(rect.x + left.rim, start, end),
        solid_end = int_clamp(rect_right(rect) - right.rim, solid_start, end);
    for (int i = start; i < solid_start; i++)
        coverage[i] = (uint8_t)(rounded_coverage(shape, x + i, y) * 255 + 0.5f);
    memset(coverage + solid_start, 255, (size_t)(solid_end - solid_start));
    for (int i = solid_end; i < end; i++)
        coverage[i] = (uint8_t)(rounded_coverage(shape, x + i, y) * 255 + 0.5f);
}

bool rounded_covers(const Rounded *shape, Rect rect) {
    if (!rect_equal(rect_intersection(rect, shape->rect), rect))
        return false;
    for (int corner = 0; corner < 4; corner++) {
        /* The pixel nearest to the corner is covered least. One further out leaves room for the estimate's
         * error. */
        int x = corner % 3 ? rect_right(rect) - 1 : rect.x, y = corner < 2 ? rect.y : rect_bottom(rect) - 1;
        int from_side = corner % 3 ? rect_right(shape->rect) - 1 - x : x - shape->rect.x,
            from_end = corner < 2 ? y - shape->rect.y : rect_bottom(shape->rect) - 1 - y;
        if (from_side < shape->radii[corner].width && from_end < shape->radii[corner].height &&
            rounded_coverage(shape, x + (corner % 3 ? 1 : -1), y + (corner < 2 ? -1 : 1)) < 1)
            return false;
    }
    return true;
}

Rect rounded_within_corners(const Rounded *shape) {
    const Size *radii = shape->radii;
    Rect rect = shape->rect;
    return rect_from_edges(rect.x + int_max(radii[0].width, radii[3].width),
                           rect.y + int_max(radii[0].height, radii[1].height),
                           rect_right(rect) - int_max(radii[1].width, radii[2].width),
                           rect_bottom(rect) - int_max(radii[2].height, radii[3].height));
}
