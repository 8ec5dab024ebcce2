#include "engine/layout/shapes.h"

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

static Area fitted_area(const Layout *layout, const Box *box, NaturalSize natural) {
    const Style *style = box_style(layout, box);
    Area room = box_content_area(box);
    /* An embedded drawing is a document, which fills its box. */
    Name tag = tree_html_tag(layout->tree, box->node);
    if (natural.is_drawing && (tag == NAME_object || tag == NAME_embed))
        return room;
    if (style->object_fit == FIT_FILL)
        return (Area){length_add(room.x, dimension_resolve(style->object_x, 0)),
                      length_add(room.y, dimension_resolve(style->object_y, 0)), room.width, room.height};
    double across = (double)room.width / natural.width, down = (double)room.height / natural.height,
           contained = fmin(across, down);
    double own = natural.is_only_ratio
                     ? contained
                     : (double)PIXEL * layout->cascade->rules->device.zoom / box->metrics->picture.density;
    const double scales[] = {[FIT_CONTAIN] = contained,
                             [FIT_COVER] = fmax(across, down),
                             [FIT_NONE] = own,
                             [FIT_SCALE_DOWN] = fmin(own, contained)};
    Length width = length_of(natural.width * scales[style->object_fit] + 0.5),
           height = length_of(natural.height * scales[style->object_fit] + 0.5);
    return (Area){length_add(room.x, dimension_resolve(style->object_x, room.width - width)),
                  length_add(room.y, dimension_resolve(style->object_y, room.height - height)), width,
                  height};
}

Rect shape_of_picture(const Layout *layout, const Box *box, NaturalSize natural) {
    return area_snapped(fitted_area(layout, box, natural));
}

VideoShape layout_recording(const Layout *layout, const Box *box) {
    const Measurer *measurer = layout->measurer;
    return measurer->recording ? measurer->recording(measurer->recording_context, box->node)
                               : (VideoShape){0};
}

Rect shape_of_frame(const Layout *layout, const Box *box) {
    Size size = layout_recording(layout, box).frame_size;
    return size.width
               ? shape_of_picture(layout, box, (NaturalSize){.width = size.width, .height = size.height})
               : (Rect){0};
}

const Field *layout_field_over(const Layout *layout, const Box *text) {
    const Fields *fields = layout_marks(layout)->fields;
    if (!fields || !fields->count)
        return NULL;
    const Field *field = fields_find(fields, text->node);
    field = field ? field : fields_find(fields, tree_node(layout->tree, text->node)->parent);
    /* An empty date or time goes on showing its pattern. */
    bool shows_pattern = field && !field->length && field_type(layout->tree, field->node) > FIELD_AREA &&
                         !tree_attribute(layout->tree, field->node, NAME_value).length;
    return shows_pattern ? NULL : field;
}
