/* An inline <svg> is written out as a data: URL, and from there on is a picture like any other. */
#include "engine/layout/boxes/box_builder.h"
#include "engine/layout/drawings/drawing_dashes.h"
#include "engine/layout/drawings/drawing_effects.h"
#include "engine/layout/drawings/drawing_filter.h"
#include "engine/layout/transform.h"
#include "engine/style/values/packed.h"

#include <math.h>

#define DRAWING_START "data:,<svg xmlns=\"http://www.w3.org/2000/svg\" data-unscaled=\"1\""

typedef struct {
    BoxBuilder *builder;
    NodeId root;
    Writer *out;
    NodeId wanted[16]; /* what it refers to outside the drawing, as in a sheet of icons */
    size_t wanted_count;
    bool is_nested; /* the root is written inside another, which shows more */
    Color shade;    /* while text is written as its own shadow */
    bool measures_strokes;
    double widest_stroke;
} Drawing;

/* The id that an attribute refers to, or nothing. */
static Slice reference_in(Slice name, Slice value) {
    if (slice_starts_with(value, "url(#"))
        return slice_skip(slice_cut(&value, ')'), strlen("url(#"));
    bool is_href = slice_ends_with(name, "href") && slice_starts_with(value, "#");
    return is_href ? slice_skip(value, 1) : SLICE("");
}

static bool has_reference(const Tree *tree, NodeId node) {
    for (uint32_t i = 0; tree_is_element(tree, node) && i < tree_node(tree, node)->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, node)[i];
        if (reference_in(names_text(&tree->names, attribute->name), attribute_value(attribute)).length)
            return true;
    }
    return false;
}

/* Returns whether there is such an element. */
static bool note_use(Drawing *drawing, Slice id) {
    const Tree *tree = drawing->builder->layout->tree;
    NodeId target = id.length ? box_find_id(drawing->builder, id) : 0, ancestor = target;
    while (ancestor && ancestor != drawing->root)
        ancestor = tree_node(tree, ancestor)->parent;
    for (size_t i = 0; i < drawing->wanted_count; i++)
        if (drawing->wanted[i] == target)
            return true;
    if (target && !ancestor && drawing->wanted_count < COUNT_OF(drawing->wanted))
        drawing->wanted[drawing->wanted_count++] = target;
    return target;
}

/* The root's box is the page's business. */
static bool is_passed_on(Slice name, bool is_root) {
    for (size_t at = 0; at < name.length; at++)
        if (!ascii_is_alphanumeric(name.data[at]) && name.data[at] != '-')
            return false;
    return slice_word_index(name, is_root ? "xmlns style class transform data-unscaled"
                                          : "xmlns style transform transform-origin") < 0;
}

static bool is_overridden(const Drawing *drawing, const DrawnElement *drawn, Slice name) {
    if (drawn->is_root)
        return drawing->is_nested && slice_word_index(name, "x y width height overflow") >= 0;
    return slice_is(name, "scale") && drawing_filter_is_tainted(drawn->layout->tree, drawn->element);
}

/* The page's style wins over the attribute. Only the library knows how large a shape is, so a transform about
 * its own box is left out. */
static void write_transform(const Drawing *drawing, NodeId element, const Style *style) {
    const Layout *layout = drawing->builder->layout;
    const Names *names = &layout->tree->names;
    Slice attribute = drawing_attribute(layout->tree, element, "transform");
    bool is_styled = style_is_transformed(style) && !style->transform_box;
    if (!is_styled && !attribute.length)
        return;
    double zoom = layout->cascade->rules->device.zoom;
    Place view = bounds_size(drawing_view_box(layout->tree, drawing->root));
    Size box = {length_floor(length_from_pixels(view.x * zoom)),
                length_floor(length_from_pixels(view.y * zoom))};
    writer_put_string(drawing->out, " transform=\"");
    if (is_styled) {
        Homography homography = transform_in_drawing(names, style, box);
        writer_format(drawing->out, "matrix(%g %g %g %g %g %g)", homography.at[0][0], homography.at[1][0],
                      homography.at[0][1], homography.at[1][1], homography.at[0][2] / zoom,
                      homography.at[1][2] / zoom);
    } else {
        Pair origin = PACKED_AT(names, style->transform_box ? NAME_NONE : style->transform_origin, Pair, 0);
        double x = length_to_pixels(dimension_resolve(origin.x, length_from_pixels(box.width))) / zoom;
        double y = length_to_pixels(dimension_resolve(origin.y, length_from_pixels(box.height))) / zoom;
        writer_format(drawing->out, "translate(%g %g) ", x, y);
        drawing_style_write_text(attribute, drawing->out);
        writer_format(drawing->out, " translate(%g %g)", -x, -y);
    }
    writer_put_byte(drawing->out, '"');
}

static void write_style(Drawing *drawing, const DrawnElement *drawn) {
    const Names *names = &drawn->layout->tree->names;
    writer_put_string(drawing->out, " style=\"");
    drawing_style_write(drawn);
    if (!drawn->is_root) {
        drawing_dashes_write(drawn);
        Name ids[REFERENCE_KINDS];
        drawing_effects_find_references(names, drawn->style, ids);
        for (int kind = 0; kind < REFERENCE_KINDS; kind++)
            if (ids[kind] && !note_use(drawing, drawing_id_named(names, ids[kind])))
                ids[kind] = NAME_NONE;
        drawing_effects_write_style(drawn, ids);
    }
    if (drawing->shade)
        drawing_effects_write_shade(drawn, drawing->shade);
    writer_put_byte(drawing->out, '"');
}

static void write_attributes(Drawing *drawing, const DrawnElement *drawn) {
    const Tree *tree = drawn->layout->tree;
    NodeId element = drawn->element;
    bool has_href = tree_attribute(tree, element, NAME_href).data;
    for (uint32_t i = 0; i < tree_node(tree, element)->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, element)[i];
        Slice name = names_text(&tree->names, attribute->name);
        if (!has_href && (slice_is(name, "xlink:href") || slice_is(name, "xlink href")))
            name = SLICE("href");
        note_use(drawing, reference_in(name, attribute_value(attribute)));
        if (!is_passed_on(name, drawn->is_root) || is_overridden(drawing, drawn, name))
            continue;
        writer_format(drawing->out, " %.*s=\"", SLICE_ARGUMENTS(slice_head(name, 64)));
        drawing_style_write_value(drawn, attribute_value(attribute));
        writer_put_byte(drawing->out, '"');
    }
    if (!drawn->is_root)
        write_transform(drawing, element, drawn->style);
    write_style(drawing, drawn);
}

static void write_children(Drawing *drawing, NodeId element, StyleId style);

static void write_whole(Drawing *drawing, const DrawnElement *drawn, Slice name, StyleId style) {
    writer_format(drawing->out, "<%.*s", SLICE_ARGUMENTS(name));
    write_attributes(drawing, drawn);
    writer_put_byte(drawing->out, '>');
    write_children(drawing, drawn->element, style);
    writer_format(drawing->out, "</%.*s>", SLICE_ARGUMENTS(name));
}

static void write_text_shadows(Drawing *drawing, const DrawnElement *drawn, StyleId style) {
    const Names *names = &drawn->layout->tree->names;
    double unit = PIXEL * drawn->layout->cascade->rules->device.zoom;
    for (size_t i = PACKED_COUNT(names, drawn->style->text_shadows, Shadow); i-- > 0; drawing->shade = 0) {
        Shadow shadow = PACKED_AT(names, drawn->style->text_shadows, Shadow, i);
        if (!(drawing->shade = style_color(drawn->style, shadow.color)))
            continue;
        writer_format(drawing->out, "<g transform='translate(%g %g)'", shadow.x / unit, shadow.y / unit);
        if (shadow.blur)
            writer_format(drawing->out, " style='filter:blur(%gpx)'", shadow.blur / unit / 2);
        writer_put_byte(drawing->out, '>');
        write_whole(drawing, drawn, SLICE("text"), style);
        writer_put_string(drawing->out, "</g>");
    }
}

/* Recursion is as deep as the tree. */
static void write_element(Drawing *drawing, NodeId element, StyleId parent) {
    Layout *layout = drawing->builder->layout;
    Slice name = slice_head(tree_name(layout->tree, element), 64);
    cascade_match(layout->cascade, element);
    StyleId id = cascade_compute(layout->cascade, PSEUDO_NONE, parent);
    const Style *style = cascade_style(layout->cascade, id);
    if ((style->display == DISPLAY_NONE && !slice_is(name, "style")) ||
        slice_find_byte(name, ':') < name.length || tree_node(layout->tree, element)->space != NAMESPACE_SVG)
        return;
    DrawnElement drawn = {layout, element,     style, cascade_style(layout->cascade, parent),
                          false,  drawing->out};
    if (drawing->measures_strokes)
        drawing->widest_stroke = fmax(drawing->widest_stroke, drawing_stroke_width(&drawn));
    drawing_effects_write_definitions(&drawn);
    if (slice_is(name, "text") && !drawing->shade)
        write_text_shadows(drawing, &drawn, id);
    write_whole(drawing, &drawn, name, id);
}

static void write_children(Drawing *drawing, NodeId element, StyleId style) {
    const Tree *tree = drawing->builder->layout->tree;
    for (NodeId id = tree_node(tree, element)->first_child; id && !drawing->out->overflowed;
         id = tree_node(tree, id)->next) {
        if (tree_is_element(tree, id))
            write_element(drawing, id, style);
        else if (tree_node(tree, id)->kind == NODE_TEXT)
            drawing_style_write_text(node_text(tree_node(tree, id)), drawing->out);
    }
}

/* Ends the root too. */
static void write_wanted(Drawing *drawing, StyleId style) {
    for (size_t i = 0; i < drawing->wanted_count; i++) {
        writer_put_string(drawing->out, "<defs>");
        write_element(drawing, drawing->wanted[i], style);
        writer_put_string(drawing->out, "</defs>");
    }
    writer_put_string(drawing->out, "</svg>");
}

/* The index of ids shares the writer's arena, so it must be complete first. */
static Writer begin_writing(BoxBuilder *builder) {
    box_find_id(builder, SLICE(""));
    Writer out = writer_in(&builder->layout->text);
    writer_put_string(&out, DRAWING_START);
    return out;
}

static void write_root(Drawing *drawing, StyleId id, const Style *parent, bool has_content) {
    const Layout *layout = drawing->builder->layout;
    write_attributes(drawing, &(DrawnElement){layout, drawing->root, cascade_style(layout->cascade, id),
                                              parent, true, drawing->out});
    writer_put_byte(drawing->out, '>');
    if (has_content)
        write_children(drawing, drawing->root, id);
    write_wanted(drawing, id);
}

/* Without a viewBox, its units are the page's pixels. */
static Bounds view_of(const Layout *layout, NodeId root, const Style *style) {
    Bounds view = drawing_view_box(layout->tree, root);
    if (drawing_attribute(layout->tree, root, "viewBox").length)
        return view;
    if (style->width.kind == DIMENSION_FIXED)
        view.high.x = length_to_pixels(style->width.fixed) / style->zoom;
    if (style->height.kind == DIMENSION_FIXED)
        view.high.y = length_to_pixels(style->height.fixed) / style->zoom;
    return view;
}

/* The view and all the ink, as far as a picture can afford. */
static Bounds extended(Bounds view, Bounds ink) {
    enum { FARTHEST = 2 };
    const double slack = 0.01;
    Bounds most = bounds_grown(view, FARTHEST * fmax(bounds_size(view).x, bounds_size(view).y));
    return (Bounds){{fmax(most.low.x, fmin(view.low.x, floor(ink.low.x + slack))),
                     fmax(most.low.y, fmin(view.low.y, floor(ink.low.y + slack)))},
                    {fmin(most.high.x, fmax(view.high.x, ceil(ink.high.x - slack))),
                     fmin(most.high.y, fmax(view.high.y, ceil(ink.high.y - slack)))}};
}

/* Moves what `result` shows into a larger picture, if any of it sticks out. */
static void write_overflow(Drawing drawing, StyleId id, const Style *parent, InlineDrawing *result) {
    Layout *layout = drawing.builder->layout;
    const Style *style = cascade_style(layout->cascade, id);
    bool has_size = drawing_attribute(layout->tree, drawing.root, "viewBox").length ||
                    (style->width.kind != DIMENSION_PERCENT && style->height.kind != DIMENSION_PERCENT);
    Bounds view = view_of(layout, drawing.root, style),
           ink = drawing_bounds(layout->tree, drawing.root, layout->scratch),
           all = extended(view, bounds_grown(ink, drawing.widest_stroke / 2));
    Place size = bounds_size(all), inner = bounds_size(view);
    if (!has_size || !(inner.x > 0 && inner.y > 0) || (size.x <= inner.x && size.y <= inner.y))
        return;
    Writer out = begin_writing(drawing.builder);
    drawing = (Drawing){drawing.builder, drawing.root, .out = &out};
    write_root(&drawing, id, parent, false);
    result->url = writer_keep(&out, &layout->text);
    out = begin_writing(drawing.builder);
    writer_format(&out, " viewBox='%g %g %g %g' preserveAspectRatio='none'>", all.low.x, all.low.y, size.x,
                  size.y);
    writer_format(&out, "<svg overflow='visible' x='%g' y='%g' width='%g' height='%g'", view.low.x,
                  view.low.y, inner.x, inner.y);
    drawing.is_nested = true;
    write_root(&drawing, id, parent, true);
    writer_put_string(&out, "</svg>");
    result->overflow_url = writer_keep(&out, &layout->text);
    result->overflow = all;
}

InlineDrawing box_write_drawing(BoxBuilder *builder, NodeId element, StyleId id, const Style *parent) {
    Layout *layout = builder->layout;
    const Style *style = cascade_style(layout->cascade, id);
    InlineDrawing result = {0};
    for (NodeId node = element; node; node = tree_following(layout->tree, node, element)) {
        if (!tree_is_element(layout->tree, node))
            continue;
        Slice name = tree_name(layout->tree, node);
        result.has_foreign_objects |= slice_is(name, "foreignObject");
        builder->indexes_ids |=
            has_reference(layout->tree, node) || slice_word_index(name, "filter mask clipPath") >= 0;
    }
    Writer out = begin_writing(builder);
    bool may_overflow = !style->overflow_x || !style->overflow_y || style->clip_margin.width;
    Drawing drawing = {.builder = builder, .root = element, .out = &out, .measures_strokes = may_overflow};
    bool used_filter = layout->cascade->uses_filter;
    layout->cascade->uses_filter = false;
    write_root(&drawing, id, parent, true);
    result.url = writer_keep(&out, &layout->text);
    if (may_overflow)
        write_overflow(drawing, id, parent, &result);
    layout->cascade->uses_filter = used_filter;
    return result;
}

Slice box_mask_url(BoxBuilder *builder, NodeId mask) {
    Layout *layout = builder->layout;
    Writer out = begin_writing(builder);
    Drawing drawing = {.builder = builder, .root = mask, .out = &out, .wanted = {mask}, .wanted_count = 1};
    writer_put_string(&out, "><rect width='100%25' height='100%25' fill='white' mask=\"url(#");
    drawing_style_write_text(tree_attribute(layout->tree, mask, NAME_id), &out);
    writer_put_string(&out, ")\"/>");
    bool used_filter = layout->cascade->uses_filter;
    layout->cascade->uses_filter = false;
    write_wanted(&drawing, STYLE_INITIAL);
    layout->cascade->uses_filter = used_filter;
    return writer_keep(&out, &layout->text);
}
