#include "engine/layout/floats.h"

#include "engine/layout/clip_shape.h"

#include <math.h>

Floats floats_begin(Pool *pool) {
    return (Floats){pool, pool->count, -LENGTH_MAX, -LENGTH_MAX, -LENGTH_MAX};
}

void floats_end(Floats *floats) {
    pool_truncate(floats->pool, floats->first);
}

/* Steps back from `*cursor` to the next float beside the band. The `lower` links leap over those that
 * have ended, so a page of many floats costs no more for each line than a page of few. */
static const Float *next_beside(const Floats *floats, uint32_t *cursor, Length top, Length height) {
    while (*cursor > floats->first) {
        const Float *entry = POOL_AT(floats->pool, Float, *cursor - 1);
        *cursor = entry->bottom <= top ? entry->lower : *cursor - 1;
        if (entry->bottom > top && entry->bottom > entry->top &&
            entry->top < length_add(top, int_max(1, height)))
            return entry;
    }
    return NULL;
}

/* Where its shape faces the content beside that band, which is never outside its margin box. */
static Length shaped_edge(const Layout *layout, const Float *entry, Length top, Length height) {
    enum { STEPS = 8 };
    double margin = length_to_pixels(box_style(layout, entry->shaped)->shape_margin);
    double leftmost = LIMIT_PAGE_PIXELS, rightmost = -LIMIT_PAGE_PIXELS;
    Polygon polygon;
    clip_shape_outside(layout, entry->shaped, &polygon);
    /* The margin is a circle round each point, of which a few directions are tried. */
    for (int step = 0; step <= (margin > 0 ? STEPS : 0); step++) {
        double across = margin * cos(M_PI / 2 * step / STEPS), down = margin * sin(M_PI / 2 * step / STEPS);
        float left, right;
        if (!polygon_find_extent(&polygon, length_to_pixels(top) - down,
                                 length_to_pixels(length_add(top, height)) + down, &left, &right))
            continue;
        leftmost = fmin(leftmost, left - across);
        rightmost = fmax(rightmost, right + across);
    }
    return entry->is_left ? int_min(entry->edge, length_from_pixels(rightmost))
                          : int_max(entry->edge, length_from_pixels(leftmost));
}

/* Without `layout`, shapes do not count. */
Span floats_line_span(const Floats *floats, const Layout *layout, Span within, Length top, Length height) {
    uint32_t cursor = floats->pool->count;
    for (const Float *entry; (entry = next_beside(floats, &cursor, top, height));) {
        Length edge = layout && entry->shaped ? shaped_edge(layout, entry, top, height) : entry->edge;
        if (entry->is_left)
            within.left = int_max(within.left, edge);
        else
            within.right = int_min(within.right, edge);
    }
    return within;
}

Span floats_free_span(const Floats *floats, Span within, Length top, Length height) {
    return floats_line_span(floats, NULL, within, top, height);
}

Length floats_next_level(const Floats *floats, Length top, Length height) {
    uint32_t cursor = floats->pool->count;
    Length level = top;
    for (const Float *entry; (entry = next_beside(floats, &cursor, top, height));)
        level = level == top ? entry->bottom : int_min(level, entry->bottom);
    return level;
}

Length floats_clearance(const Floats *floats, uint8_t clear) {
    return int_max(clear & FLOAT_LEFT ? floats->left_bottom : -LENGTH_MAX,
                   clear & FLOAT_RIGHT ? floats->right_bottom : -LENGTH_MAX);
}

void floats_place(Floats *floats, Box *box, const Style *style, Span within, Length earliest_top) {
    Length width = box_outer_width(box), height = int_max(0, box_outer_height(box));
    Length top = int_max(int_max(earliest_top, floats->latest_top), floats_clearance(floats, style->clear));
    Span span;
    for (;; top = floats_next_level(floats, top, height)) {
        span = floats_free_span(floats, within, top, height);
        if (length_add(span.right, -span.left) >= width ||
            (span.left == within.left && span.right == within.right))
            break;
    }
    bool is_left = style->floating == FLOAT_LEFT;
    Length left = is_left ? span.left : length_add(span.right, -width), bottom = length_add(top, height);
    box->area.x = length_add(left, box->metrics->margin[SIDE_LEFT]);
    box->area.y = length_add(top, box->metrics->margin[SIDE_TOP]);
    floats->latest_top = top;
    Length *side_bottom = is_left ? &floats->left_bottom : &floats->right_bottom;
    *side_bottom = int_max(*side_bottom, bottom);

    uint32_t lower = floats->pool->count;
    while (lower > floats->first && POOL_AT(floats->pool, Float, lower - 1)->bottom <= bottom)
        lower = POOL_AT(floats->pool, Float, lower - 1)->lower;
    Float *entry = POOL_ADD(floats->pool, Float);
    if (entry)
        *entry = (Float){top,   bottom,  is_left ? length_add(left, width) : left,
                         lower, is_left, style->shape_outside ? box : NULL};
}
