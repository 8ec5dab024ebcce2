#include "layout/shapes.h"

#include <math.h>

Rounded shape_with_corners(const Layout *layout, const Style *style, Rect rect) {
    Rounded shape = {.rect = rect};
    if (!style_is_rounded(style))
        return shape;
    double width[4], height[4], scale = 1;
    for (int corner = 0; corner < 4; corner++) {
        Pair radius = PACKED_AT(&layout->tree->names, style->radius[corner], Pair, 0);
        width[corner] = length_to_pixels(dimension_resolve(radius.x, length_from_pixels(rect.width)));
        height[corner] = length_to_pixels(dimension_resolve(radius.y, length_from_pixels(rect.height)));
    }
    /* Corners that would overlap all shrink alike. */
    for (int side = 0; side < SIDE_COUNT; side++) {
        const double *radius = side % 2 ? height : width;
        double sum = radius[side] + radius[(side + 1) % 4];
        if (sum > 0)
            scale = fmin(scale, (side % 2 ? rect.height : rect.width) / sum);
    }
    for (int corner = 0; corner < 4; corner++)
        shape.radii[corner] = (Size){int_max(0, (int)lround(width[corner] * scale)),
                                     int_max(0, (int)lround(height[corner] * scale))};
    return shape;
}

Rounded shape_of_box(const Layout *layout, const Box *box, int edge) {
    Rounded outer = shape_with_corners(layout, box_style(layout, box), area_snapped(box_decorated_area(box)));
    int by[SIDE_COUNT];
    for (int side = 0; side < SIDE_COUNT; side++)
        by[side] = length_round(edge == EDGE_BORDER    ? 0
                                : edge == EDGE_PADDING ? box->metrics->border[side]
                                                       : box_edge(box, (Side)side));
    return rounded_inset(&outer, by);
}

Rounded shape_of_shadow(const Rounded *box, Shadow shadow) {
    Rounded shape = rounded_grown(box, length_round(shadow.is_inset ? -shadow.spread : shadow.spread));
    shape.rect = rect_moved(shape.rect, length_round(shadow.x), length_round(shadow.y));
    return shape;
}

Rect shadow_bounds(const Layout *layout, Name shadows, Rect rect) {
    Rect bounds = {0};
    for (size_t i = 0; i < PACKED_COUNT(&layout->tree->names, shadows, Shadow); i++) {
        Shadow shadow = PACKED_AT(&layout->tree->names, shadows, Shadow, i);
        if (!shadow.is_inset && shadow.color)
            bounds = rect_union(bounds, rect_grown(shape_of_shadow(&(Rounded){.rect = rect}, shadow).rect,
                                                   shadow_reach(shadow)));
    }
    return bounds;
}

Rect border_image_bounds(const Layout *layout, const Style *style, Rect rect) {
    Edges outsets = PACKED_AT(&layout->tree->names, style->border_outsets, Edges, 0);
    int by[SIDE_COUNT];
    for (int side = 0; side < SIDE_COUNT; side++) {
        Dimension outset = outsets.sides[side];
        by[side] = -length_round(outset.kind == DIMENSION_NUMBER
                                     ? length_of((double)outset.percent * style->border_width[side])
                                     : outset.fixed);
    }
    return rounded_inset(&(Rounded){.rect = rect}, by).rect;
}
