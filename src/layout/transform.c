#include "layout/transform.h"

#include "style/packed.h"

#include <math.h>

/* Along one axis, x becomes scale * x + shift. */
typedef struct {
    double scale, shift;
} Mapping;

/* `inner` acts first. */
static void append(Mapping *outer, Mapping inner) {
    *outer = (Mapping){fmax(-1e4, fmin(1e4, outer->scale * inner.scale)),
                       outer->shift + outer->scale * inner.shift};
}

static void append_own(const Layout *layout, const Box *box, Mapping *across, Mapping *down) {
    const Style *style = box_style(layout, box);
    const Names *names = &layout->tree->names;
    Pair origin = PACKED_AT(names, style->transform_origin, Pair, 0);
    double x = (double)box->area.x + dimension_resolve(origin.x, box->area.width),
           y = (double)box->area.y + dimension_resolve(origin.y, box->area.height);
    const Name steps[] = {style->translate, style->scale, style->transform};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        Transform step = PACKED_AT(names, steps[i], Transform, 0);
        if (!steps[i])
            continue;
        append(across, (Mapping){step.scale_x,
                                 x - step.scale_x * x + dimension_resolve(step.shift.x, box->area.width)});
        append(down, (Mapping){step.scale_y,
                               y - step.scale_y * y + dimension_resolve(step.shift.y, box->area.height)});
    }
}

static void map_area(Area *area, Mapping across, Mapping down) {
    double width = across.scale * area->width, height = down.scale * area->height;
    *area = (Area){length_of(across.scale * area->x + across.shift + fmin(0, width)),
                   length_of(down.scale * area->y + down.shift + fmin(0, height)), length_of(fabs(width)),
                   length_of(fabs(height))};
}

static void scale_details(Layout *layout, Box *box, double across, double down) {
    float factor = (float)fmin(across, down);
    box->style = cascade_scale(layout->cascade, box->style, factor);
    FOR_EACH_FRAGMENT(layout, fragment, box) {
        fragment->stretch *= factor;
        if (fragment->first_line_style)
            fragment->first_line_style =
                cascade_scale(layout->cascade, fragment->first_line_style, factor) & 0xFFFFFFF;
    }
    for (int side = 0; box_has_metrics(box) && side < SIDE_COUNT; side++) {
        box->metrics->border[side] =
            int_min(LENGTH_MAX / 8, length_of((double)box->metrics->border[side] * factor));
        box->metrics->padding[side] =
            int_min(LENGTH_MAX / 8, length_of(box->metrics->padding[side] * (side % 2 ? across : down)));
    }
}

/* Recursion is as deep as the box tree. */
static void transform_box(Layout *layout, Box *box, Mapping across, Mapping down) {
    if (box_has_metrics(box) && style_is_transformed(box_style(layout, box)))
        append_own(layout, box, &across, &down);
    map_area(&box->area, across, down);
    FOR_EACH_FRAGMENT(layout, fragment, box)
        map_area(&fragment->area, across, down);
    if (fabs(across.scale) != 1 || fabs(down.scale) != 1)
        scale_details(layout, box, fabs(across.scale), fabs(down.scale));
    FOR_EACH_CHILD(layout, child, box)
        transform_box(layout, child, across, down);
}

void transform_apply(Layout *layout) {
    transform_box(layout, layout_box(layout, layout->root), (Mapping){1, 0}, (Mapping){1, 0});
}
