#include "engine/style/drawing.h"

bool drawing_has_property(Slice name) {
    if (slice_starts_with(name, "fill") || slice_starts_with(name, "stroke") ||
        slice_starts_with(name, "stop-") || slice_starts_with(name, "marker"))
        return true;
    if (name.length <= strlen("cx"))
        return slice_word_index(name, "x y r cx cy rx ry") >= 0;
    return name.length >= strlen("clip-rule") && strchr("cdfmpstv", name.data[0]) &&
           slice_word_index(name,
                            "clip-rule dominant-baseline flood-color flood-opacity mask-type shape-rendering "
                            "text-anchor vector-effect") >= 0;
}

static void write_origin(const Tree *tree, NodeId element, Writer *out) {
    Name name = names_find(&tree->names, SLICE("transform-origin"));
    Slice words = name ? tree_attribute(tree, element, name) : SLICE("");
    writer_put_string(out, "transform-origin:0 0;transform-origin:");
    for (Slice origin = slice_cut(&words, ';'), word; (word = slice_cut_word(&origin)).length;) {
        writer_put(out, word);
        writer_put_string(out, ascii_is_digit(word.data[word.length - 1]) ? "px " : " ");
    }
    writer_put_byte(out, ';');
}

/* In an attribute, a length needs no unit. */
static void write_clip_shape(Slice shape, Writer *out) {
    writer_put_string(out, "clip-path:");
    for (size_t i = 0; i < shape.length && shape.data[i] != ';'; i++) {
        writer_put_byte(out, shape.data[i]);
        if (ascii_is_digit(shape.data[i]) && i + 1 < shape.length && strchr(" ,)", shape.data[i + 1]))
            writer_put_string(out, "px");
    }
    writer_put_byte(out, ';');
}

void drawing_write_hints(const Tree *tree, NodeId element, Writer *out) {
    bool is_root = tree_node(tree, tree_node(tree, element)->parent)->space != NAMESPACE_SVG;
    if (!is_root)
        write_origin(tree, element, out);
    if (is_root || slice_is(tree_name(tree, element), "foreignObject"))
        writer_put_string(out, "overflow:hidden;");
    for (uint32_t i = 0; i < tree_node(tree, element)->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, element)[i];
        Slice name = names_text(&tree->names, attribute->name),
              value = slice_trim(attribute_value(attribute));
        if (slice_is(name, "clip-path") && !slice_starts_with(value, "url") &&
            !slice_starts_with(value, "path"))
            write_clip_shape(value, out);
        if (slice_word_index(name, DRAWING_SHARED_PROPERTIES " overflow") < 0)
            continue;
        bool is_length = slice_is(name, "font-size") || slice_is(name, "letter-spacing");
        bool lacks_unit = is_length && value.length && ascii_is_digit(value.data[value.length - 1]);
        writer_put(out, name);
        writer_put_byte(out, ':');
        writer_put(out, slice_cut(&value, ';'));
        writer_put_string(out, lacks_unit ? "px;" : ";");
    }
}
