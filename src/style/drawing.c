#include "style/drawing.h"

bool drawing_has_property(Slice name) {
    if (slice_starts_with(name, "fill") || slice_starts_with(name, "stroke") ||
        slice_starts_with(name, "stop-") || slice_starts_with(name, "marker"))
        return true;
    return name.length >= strlen("clip-rule") && strchr("cdfpstv", name.data[0]) &&
           slice_word_index(
               name, "clip-rule dominant-baseline flood-color flood-opacity paint-order shape-rendering "
                     "text-anchor vector-effect") >= 0;
}

void drawing_write_hints(const Tree *tree, NodeId element, Writer *out) {
    for (uint32_t i = 0; i < tree_node(tree, element)->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, element)[i];
        Slice name = names_text(&tree->names, attribute->name),
              value = slice_trim(attribute_value(attribute));
        if (slice_word_index(name, DRAWING_SHARED_PROPERTIES) < 0)
            continue;
        bool is_length = slice_is(name, "font-size") || slice_is(name, "letter-spacing");
        bool lacks_unit = is_length && value.length && ascii_is_digit(value.data[value.length - 1]);
        writer_put(out, name);
        writer_put_byte(out, ':');
        writer_put(out, slice_cut(&value, ';'));
        writer_put_string(out, lacks_unit ? "px;" : ";");
    }
}
