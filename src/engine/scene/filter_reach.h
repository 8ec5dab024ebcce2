/* How far filters carry a pixel, which painting and damage must agree on. */
#pragma once

#include "engine/style/values/packed.h"

#include <math.h>

enum { MOST_BLUR_TAPS = 9 };

/* A wide blur is made on a smaller picture, with one pixel for `step` by `step`. */
typedef struct {
    int step;
    int taps; /* on each side, in those larger pixels */
    double deviation;
} BlurPlan;

static inline BlurPlan blur_plan(double deviation) {
    enum { WIDEST = 400 };
    BlurPlan plan = {1, 0, fmin(WIDEST, deviation)};
    for (; plan.deviation > MOST_BLUR_TAPS / 3.0; plan.deviation /= 2)
        plan.step *= 2;
    /* Making it smaller and larger again blurs it a little too. */
    if (plan.step > 1)
        plan.deviation = sqrt(plan.deviation * plan.deviation - 0.25);
    plan.taps = plan.deviation < 0.2 ? 0 : (int)ceil(3 * plan.deviation);
    return plan;
}

static inline int blur_reach(double deviation) {
    BlurPlan plan = blur_plan(deviation);
    return plan.step > 1 ? (plan.taps + 2) * plan.step : plan.taps;
}

static inline int filters_reach(const Names *names, Name filters) {
    int reach = 0;
    for (size_t i = 0; i < PACKED_COUNT(names, filters, Filter); i++) {
        Filter filter = PACKED_AT(names, filters, Filter, i);
        if (filter.kind <= FILTER_SHADOW || filter.kind == FILTER_SHIFT)
            reach += blur_reach(filter.amount) +
                     length_ceil(int_max(int_max(filter.x, -filter.x), int_max(filter.y, -filter.y)));
    }
    return int_min(LIMIT_PAGE_PIXELS, reach);
}

/* What a FILTER_REGION leaves of the box at `rect`, and all that a filter may colour there. */
static inline Rect filter_region(const Names *names, Filter filter, Rect rect) {
    Pair corner = PACKED_AT(names, filter.table, Pair, 0), size = PACKED_AT(names, filter.table, Pair, 1);
    Length width = length_from_pixels(rect.width), height = length_from_pixels(rect.height);
    Area region = {dimension_resolve(corner.x, width), dimension_resolve(corner.y, height),
                   int_max(0, dimension_resolve(size.x, width)),
                   int_max(0, dimension_resolve(size.y, height))};
    return rect_moved(area_snapped(region), rect.x, rect.y);
}
