/* Rectangles with elliptical corners. */
#pragma once

#include "base/geometry.h"

typedef struct {
    Rect rect;
    Size radii[4]; /* clockwise from the top left */
} Rounded;

static inline Rounded rounded_evenly(Rect rect, int radius) {
    return (Rounded){rect, {{radius, radius}, {radius, radius}, {radius, radius}, {radius, radius}}};
}

static inline Rounded rounded_fully(Rect rect) {
    Size radius = {(rect.width + 1) / 2, (rect.height + 1) / 2};
    return (Rounded){rect, {radius, radius, radius, radius}};
}

/* Negative amounts grow it. A square corner stays square. */
Rounded rounded_inset(const Rounded *shape, const int by[SIDE_COUNT]);

static inline Rounded rounded_grown(const Rounded *shape, int by) {
    return rounded_inset(shape, (const int[SIDE_COUNT]){-by, -by, -by, -by});
}

bool rounded_is_square(const Rounded *shape);

/* How much of the pixel the shape covers, from 0 to 1. */
float rounded_coverage(const Rounded *shape, int x, int y);

/* The same in 255ths, for `count` pixels from (x, y) on. */
void rounded_cover_run(const Rounded *shape, int x, int y, int count, uint8_t *coverage);

/* True only if every pixel of `rect` is fully covered. */
bool rounded_covers(const Rounded *shape, Rect rect);

/* The part of the shape that no corner reaches from the sides. */
static inline Rect rounded_between_corners(const Rounded *shape) {
    return rect_from_edges(shape->rect.x + int_max(shape->radii[0].width, shape->radii[3].width),
                           shape->rect.y,
                           rect_right(shape->rect) - int_max(shape->radii[1].width, shape->radii[2].width),
                           rect_bottom(shape->rect));
}

/* The columns and the rows that no corner reaches. A size may be negative. */
Rect rounded_within_corners(const Rounded *shape);

/* Whether both the row `y` and the one above it are among those. */
static inline bool rounded_repeats_row(Rect straight, int y) {
    return y > straight.y && y < rect_bottom(straight);
}
