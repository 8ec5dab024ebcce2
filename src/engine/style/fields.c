#include "engine/style/fields.h"

FieldType field_type(const Tree *tree, NodeId element) {
    Name tag = tree_html_tag(tree, element);
    if (tag == NAME_textarea || tag == NAME_select)
        return tag == NAME_select ? FIELD_SELECT : FIELD_AREA;
    if (tag != NAME_input && tag != NAME_button)
        return FIELD_NONE;
    int type = slice_word_index(
        tree_attribute(tree, element, NAME_type),
        "text search password email url tel number - date time range hidden color file checkbox radio - submit image reset button");
    if (tag == NAME_button)
        return type >= FIELD_RESET ? (FieldType)type : FIELD_SUBMIT;
    return type < 0 || type == FIELD_AREA ? FIELD_TEXT : (FieldType)type;
}

Slice field_attribute(const Tree *tree, NodeId element, const char *name) {
    Name known = element ? names_find(&tree->names, slice_of(name)) : NAME_NONE;
    return known ? tree_attribute(tree, element, known) : (Slice){0};
}

Field *fields_find(const Fields *fields, NodeId element) {
    for (size_t i = 0; fields && element && i < fields->count; i++)
        if (fields->list[i].node == element)
            return &fields->list[i];
    return NULL;
}
