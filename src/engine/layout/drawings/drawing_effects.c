#include "engine/layout/drawings/drawing_effects.h"

#include "engine/layout/clip_shape.h"
#include "engine/layout/drawings/drawing_bounds.h"
#include "engine/style/values/packed.h"

#include <math.h>

static double zoom_of(const DrawnElement *drawn) {
    return drawn->layout->cascade->rules->device.zoom;
}

static double units_of(const DrawnElement *drawn, Length length) {
    return length_to_pixels(length) / zoom_of(drawn);
}

double drawing_stroke_width(const DrawnElement *drawn) {
    Slice stroke = drawing_style_value(drawn, "stroke"), stated = drawing_style_value(drawn, "stroke-width");
    double width = 1;
    drawing_take_number(&stated, &width);
    return stroke.length && !slice_is(stroke, "none") ? width : 0;
}

static double widest_stroke_in(DrawnElement drawn) {
    const Tree *tree = drawn.layout->tree;
    double widest = 0;
    for (NodeId group = drawn.element; drawn.element;
         drawn.element = tree_following(tree, drawn.element, group))
        if (tree_is_element(tree, drawn.element))
            widest = fmax(widest, drawing_stroke_width(&drawn));
    return widest;
}

void drawing_effects_find_references(const Names *names, const Style *style, Name ids[REFERENCE_KINDS]) {
    ClipShape shape = {0};
    if (style->clip_path)
        memcpy(&shape, names_text(names, style->clip_path).data, offsetof(ClipShape, points));
    Filter filter = PACKED_AT(names, style->filter, Filter, 0);
    Name mask = PACKED_AT(names, style->mask.images, Image, 0).source.url;
    ids[REFERS_TO_CLIP] = shape.kind == SHAPE_DRAWN ? shape.path : NAME_NONE;
    ids[REFERS_TO_MASK] = mask && slice_starts_with(names_text(names, mask), "#") ? mask : NAME_NONE;
    ids[REFERS_TO_FILTER] = filter.kind == FILTER_DRAWN ? filter.table : NAME_NONE;
}

static bool has_clip_shape(const DrawnElement *drawn) {
    Name clip = drawn->style->clip_path;
    return clip && names_text(&drawn->layout->tree->names, clip).data[0] != SHAPE_DRAWN;
}

void drawing_effects_write_definitions(const DrawnElement *drawn) {
    if (!has_clip_shape(drawn))
        return;
    const Layout *layout = drawn->layout;
    double zoom = zoom_of(drawn);
    Bounds bounds = drawing_bounds(layout->tree, drawn->element, layout->scratch);
    if (!clip_shape_edge(layout, drawn->style) || clip_shape_edge(layout, drawn->style) == EDGE_MARGIN)
        bounds = bounds_grown(bounds, widest_stroke_in(*drawn) / 2);
    Area area = {length_from_pixels(bounds.low.x * zoom), length_from_pixels(bounds.low.y * zoom),
                 length_from_pixels(bounds_size(bounds).x * zoom),
                 length_from_pixels(bounds_size(bounds).y * zoom)};
    Polygon polygon;
    clip_shape_in(layout, drawn->style, &(Rounded){.rect = area_snapped(area)}, &polygon);
    writer_format(drawn->out, "<clipPath id='placard-clip-%u'><polygon clip-rule='%s' points='",
                  drawn->element, polygon.is_even_odd ? "evenodd" : "nonzero");
    for (int i = 0; i < polygon.count; i++)
        writer_format(drawn->out, "%.2f,%.2f ", (polygon.origin.x + (double)polygon.corners[i].x) / zoom,
                      (polygon.origin.y + (double)polygon.corners[i].y) / zoom);
    writer_put_string(drawn->out, "'/></clipPath>");
}

static void write_filter_function(const DrawnElement *drawn, Filter filter) {
    Writer *out = drawn->out;
    writer_format(out, " %.*s(", SLICE_ARGUMENTS(slice_word_at(FILTER_WORDS, (int)filter.kind)));
    if (filter.kind == FILTER_SHADOW) {
        drawing_style_write_color(style_color(drawn->style, filter.color), out);
        writer_format(out, " %gpx %gpx ", units_of(drawn, filter.x), units_of(drawn, filter.y));
    }
    if (filter.kind <= FILTER_SHADOW)
        writer_format(out, "%gpx)", filter.amount / zoom_of(drawn));
    else
        writer_format(out, "%g%s)", filter.amount, filter.kind == FILTER_HUE ? "deg" : "");
}

static void write_filter_functions(const DrawnElement *drawn) {
    const Names *names = &drawn->layout->tree->names;
    const char *start = "filter:";
    for (size_t i = 0; i < PACKED_COUNT(names, drawn->style->filter, Filter); i++) {
        Filter filter = PACKED_AT(names, drawn->style->filter, Filter, i);
        if (filter.kind >= FILTER_DRAWN)
            continue;
        writer_put_string(drawn->out, start);
        write_filter_function(drawn, filter);
        start = "";
    }
    writer_put_string(drawn->out, *start ? "" : ";");
}

void drawing_effects_write_style(const DrawnElement *drawn, const Name ids[REFERENCE_KINDS]) {
    static const char *const properties_of[] = {"clip-path", "mask", "filter"};
    const Style *style = drawn->style;
    Writer *out = drawn->out;
    write_filter_functions(drawn);
    for (int kind = 0; kind < REFERENCE_KINDS; kind++) {
        if (!ids[kind])
            continue;
        writer_format(out, "%s:url(#", properties_of[kind]);
        drawing_style_write_text(drawing_id_named(&drawn->layout->tree->names, ids[kind]), out);
        writer_put_string(out, ");");
    }
    if (has_clip_shape(drawn))
        writer_format(out, "clip-path:url(#placard-clip-%u);", drawn->element);
    if (style->blend_mode)
        writer_format(out, "mix-blend-mode:%.*s;",
                      SLICE_ARGUMENTS(slice_word_at(BLEND_WORDS, style->blend_mode)));
    if (style->isolates)
        writer_put_string(out, "isolation:isolate;");
    if (!slice_is(tree_name(drawn->layout->tree, drawn->element), "rect"))
        return;
    if (style->width.kind == DIMENSION_FIXED)
        writer_format(out, "width:%gpx;", units_of(drawn, style->width.fixed));
    if (style->height.kind == DIMENSION_FIXED)
        writer_format(out, "height:%gpx;", units_of(drawn, style->height.fixed));
}

void drawing_effects_write_shade(const DrawnElement *drawn, Color color) {
    if (!slice_is(drawing_style_value(drawn, "fill"), "none")) {
        writer_put_string(drawn->out, "fill-opacity:1;fill:");
        drawing_style_write_color(color, drawn->out);
    }
    if (drawing_stroke_width(drawn) > 0) {
        writer_put_string(drawn->out, ";stroke-opacity:1;stroke:");
        drawing_style_write_color(color, drawn->out);
    }
}
