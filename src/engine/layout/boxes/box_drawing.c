/* An inline <svg> is written out as a data: URL, and from there on is a picture like any other. */
#include "engine/layout/boxes/box_builder.h"
#include "engine/layout/boxes/drawing_outline.h"
#include "engine/layout/boxes/drawing_style.h"
#include "engine/layout/transform.h"
#include "engine/style/values/packed.h"

typedef struct {
    BoxBuilder *builder;
    NodeId root;
    Writer *out;
    NodeId wanted[16]; /* what it refers to outside the drawing, as in a sheet of icons */
    size_t wanted_count;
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

static void note_use(Drawing *drawing, Slice name, Slice value) {
    const Tree *tree = drawing->builder->layout->tree;
    Slice id = reference_in(name, value);
    NodeId target = id.length ? box_find_id(drawing->builder, id) : 0, ancestor = target;
    while (ancestor && ancestor != drawing->root)
        ancestor = tree_node(tree, ancestor)->parent;
    for (size_t i = 0; i < drawing->wanted_count; i++)
        if (drawing->wanted[i] == target)
            return;
    if (target && !ancestor && drawing->wanted_count < COUNT_OF(drawing->wanted))
        drawing->wanted[drawing->wanted_count++] = target;
}

/* The root's box is the page's business. */
static bool is_passed_on(Slice name, bool is_root) {
    for (size_t at = 0; at < name.length; at++)
        if (!ascii_is_alphanumeric(name.data[at]) && name.data[at] != '-')
            return false;
    return slice_word_index(name, is_root ? "xmlns style class transform data-unscaled"
                                          : "xmlns style transform transform-origin") < 0;
}

static Size view_box_of(const Tree *tree, NodeId root) {
    double numbers[4] = {0, 0, drawing_number(tree, root, "width", 0),
                         drawing_number(tree, root, "height", 0)};
    Slice rest = drawing_attribute(tree, root, "viewBox");
    for (size_t i = 0; i < COUNT_OF(numbers) && drawing_take_number(&rest, &numbers[i]);)
        i++;
    return (Size){length_floor(length_from_pixels(numbers[2])), length_floor(length_from_pixels(numbers[3]))};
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
    Size box = view_box_of(layout->tree, drawing->root);
    box = (Size){(int)(box.width * zoom), (int)(box.height * zoom)};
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

static void write_attributes(Drawing *drawing, NodeId element, const Style *style, const Style *parent) {
    const Tree *tree = drawing->builder->layout->tree;
    DrawnElement drawn = {drawing->builder->layout, element,     style, parent,
                          element == drawing->root, drawing->out};
    bool has_href = tree_attribute(tree, element, NAME_href).data;
    for (uint32_t i = 0; i < tree_node(tree, element)->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, element)[i];
        Slice name = names_text(&tree->names, attribute->name);
        if (!has_href && (slice_is(name, "xlink:href") || slice_is(name, "xlink href")))
            name = SLICE("href");
        note_use(drawing, name, attribute_value(attribute));
        if (!is_passed_on(name, drawn.is_root))
            continue;
        writer_format(drawing->out, " %.*s=\"", SLICE_ARGUMENTS(slice_head(name, 64)));
        drawing_style_write_value(&drawn, attribute_value(attribute));
        writer_put_byte(drawing->out, '"');
    }
    if (!drawn.is_root)
        write_transform(drawing, element, style);
    drawing_style_write(&drawn);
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
    write_attributes(drawing, element, style, cascade_style(layout->cascade, parent));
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
            drawing_style_write_text(node_text(tree_node(tree, id)), drawing->out);
    }
}

Slice box_drawing_url(BoxBuilder *builder, NodeId element, StyleId id, const Style *parent) {
    Layout *layout = builder->layout;
    const Style *style = cascade_style(layout->cascade, id);
    /* The index of ids shares the writer's arena, so it must be complete first. */
    for (NodeId node = element; node; node = tree_following(layout->tree, node, element))
        if (has_reference(layout->tree, node))
            builder->indexes_ids = true;
    box_find_id(builder, SLICE(""));
    Writer out = writer_in(&layout->text);
    Drawing drawing = {.builder = builder, .root = element, .out = &out};
    bool used_filter = layout->cascade->uses_filter;
    layout->cascade->uses_filter = false;
    writer_put_string(&out, "data:,<svg xmlns=\"http://www.w3.org/2000/svg\" data-unscaled=\"1\"");
    write_attributes(&drawing, element, style, parent);
    writer_put_byte(&out, '>');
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
