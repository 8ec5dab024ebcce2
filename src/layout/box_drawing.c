/* An inline <svg> is written out as a data: URL, and from there on is a picture like any other. */
#include "layout/box_builder.h"

typedef struct {
    BoxBuilder *builder;
    NodeId root;
    Writer *out;
    Color color;
    NodeId wanted[16]; /* what <use> refers to outside the drawing, as in a sheet of icons */
    size_t wanted_count;
} Drawing;

static void write_color(Color color, Writer *out) {
    writer_format(out, color_alpha(color) ? "#%06x" : "none", color & 0xFFFFFF);
}

static void write_text(const Drawing *drawing, Slice text) {
    for (; text.length; text = slice_skip(text, 1)) {
        if (ascii_lower(text.data[0]) == 'c' && slice_starts_with(text, "currentcolor")) {
            write_color(drawing->color, drawing->out);
            text = slice_skip(text, strlen("currentcolor") - 1);
        } else if (text.data[0] == '%') {
            writer_put_string(drawing->out, "%25");
        } else {
            writer_put_markup_text(drawing->out, slice_head(text, 1));
        }
    }
}

static void note_use(Drawing *drawing, Slice href) {
    const Tree *tree = drawing->builder->layout->tree;
    NodeId target = slice_starts_with(href, "#") ? box_find_id(drawing->builder, slice_skip(href, 1)) : 0,
           ancestor = target;
    while (ancestor && ancestor != drawing->root)
        ancestor = tree_node(tree, ancestor)->parent;
    for (size_t i = 0; i < drawing->wanted_count; i++)
        if (drawing->wanted[i] == target)
            return;
    if (target && !ancestor && drawing->wanted_count < COUNT_OF(drawing->wanted))
        drawing->wanted[drawing->wanted_count++] = target;
}

static void write_paint(const Drawing *drawing, const Style *style, const char *name, Color color) {
    if (color == COLOR_KEYWORD)
        return;
    color = style_color(style, color);
    writer_format(drawing->out, " %s=\"", name);
    write_color(color, drawing->out);
    writer_put_byte(drawing->out, '"');
}

/* The page's rules for `fill` and `stroke` replace the attributes. */
static void write_attributes(Drawing *drawing, NodeId element, const Style *style) {
    const Tree *tree = drawing->builder->layout->tree;
    for (uint32_t i = 0; i < tree_node(tree, element)->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, element)[i];
        Slice name = names_text(&tree->names, attribute->name);
        if (slice_is(name, "xlink:href") || slice_is(name, "xlink href"))
            name = SLICE("href");
        if (slice_is(name, "href"))
            note_use(drawing, attribute_value(attribute));
        bool is_plain = !slice_is(name, "xmlns") &&
                        !(slice_is(name, "fill") && style->fill != COLOR_KEYWORD) &&
                        !(slice_is(name, "stroke") && style->stroke != COLOR_KEYWORD) &&
                        !(element == drawing->root && slice_word_index(name, "style class transform") >= 0);
        for (size_t at = 0; at < name.length; at++)
            is_plain &= ascii_is_alphanumeric(name.data[at]) || name.data[at] == '-';
        if (!is_plain)
            continue;
        writer_format(drawing->out, " %.*s=\"", SLICE_ARGUMENTS(slice_head(name, 64)));
        write_text(drawing, attribute_value(attribute));
        writer_put_byte(drawing->out, '"');
    }
    write_paint(drawing, style, "fill", style->fill);
    write_paint(drawing, style, "stroke", style->stroke);
}

static void write_children(Drawing *drawing, NodeId element, StyleId style);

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
    writer_format(drawing->out, "<%.*s", SLICE_ARGUMENTS(name));
    write_attributes(drawing, element, style);
    writer_put_byte(drawing->out, '>');
    write_children(drawing, element, id);
    writer_format(drawing->out, "</%.*s>", SLICE_ARGUMENTS(name));
}

static void write_children(Drawing *drawing, NodeId element, StyleId style) {
    const Tree *tree = drawing->builder->layout->tree;
    for (NodeId id = tree_node(tree, element)->first_child; id && !drawing->out->overflowed;
         id = tree_node(tree, id)->next) {
        if (tree_is_element(tree, id))
            write_element(drawing, id, style);
        else if (tree_node(tree, id)->kind == NODE_TEXT)
            write_text(drawing, tree_node(tree, id)->text);
    }
}

Slice box_drawing_url(BoxBuilder *builder, NodeId element, StyleId id) {
    Layout *layout = builder->layout;
    const Style *style = cascade_style(layout->cascade, id);
    /* The index of ids shares the writer's arena, so it must be complete first. */
    for (NodeId node = element; node; node = tree_following(layout->tree, node, element))
        if (slice_is(tree_name(layout->tree, node), "use"))
            builder->indexes_ids = true;
    box_find_id(builder, SLICE(""));
    Writer out = writer_in(&layout->text);
    Drawing drawing = {.builder = builder, .root = element, .out = &out, .color = style->color};
    bool used_filter = layout->cascade->uses_filter;
    layout->cascade->uses_filter = false;
    writer_put_string(&out, "data:,<svg xmlns=\"http://www.w3.org/2000/svg\"");
    write_attributes(&drawing, element, style);
    writer_format(&out, " style=\"font-size:%gpx;font-family:",
                  style->font_size.pixels / layout->cascade->rules->device.zoom);
    write_text(&drawing, names_text(&layout->tree->names, style->font_family));
    writer_put_string(&out, "\">");
    write_children(&drawing, element, id);
    for (size_t i = 0; i < drawing.wanted_count; i++) {
        writer_put_string(&out, "<defs>");
        write_element(&drawing, drawing.wanted[i], id);
        writer_put_string(&out, "</defs>");
    }
    writer_put_string(&out, "</svg>");
    layout->cascade->uses_filter = used_filter;
    return writer_keep(&out, &layout->text);
}
