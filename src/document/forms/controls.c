#include "document/forms/controls.h"

#include "engine/style/states.h"

void control_write_text(const Tree *tree, NodeId element, Writer *out) {
    for (NodeId id = element; id; id = tree_following(tree, id, element))
        if (tree_node(tree, id)->kind == NODE_TEXT)
            writer_put(out, node_text(tree_node(tree, id)));
}

void control_write_option(const Tree *tree, NodeId option, bool wants_label, Writer *out) {
    char buffer[1024];
    Writer text = writer_over(buffer, sizeof buffer);
    Slice stated = tree_attribute(tree, option, wants_label ? NAME_label : NAME_value);
    control_write_text(tree, option, &text);
    if (!stated.data && slice_is_blank(writer_text(&text)))
        stated = tree_attribute(tree, option, NAME_value);
    writer_put(out, stated);
    size_t start = out->length;
    for (Slice rest = writer_text(&text), word; !stated.data && (word = slice_cut_word(&rest)).length;
         writer_put(out, word))
        writer_repeat(out, ' ', out->length > start);
}

NodeId control_find_id(const Tree *tree, NodeId near, Slice id) {
    NodeId root = tree_document_of(tree, near), node = id.length ? root : 0;
    while (node && !(tree_is_element(tree, node) && slice_equal(tree_attribute(tree, node, NAME_id), id)))
        node = tree_following(tree, node, root);
    return node;
}

/* A form that starts between a table's rows is left empty, and owns the controls that follow it there. */
static NodeId form_in_table_before(const Tree *tree, NodeId control) {
    for (NodeId id = control; id > NODE_ROOT; id--)
        if (tree_html_tag(tree, id) == NAME_form)
            return !tree_node(tree, id)->first_child &&
                           slice_word_index(tree_name(tree, tree_node(tree, id)->parent), "table tbody tr") >=
                               0
                       ? id
                       : 0;
    return 0;
}

NodeId control_form(const Tree *tree, NodeId control) {
    Slice stated = tree_attribute(tree, control, NAME_form);
    NodeId form = stated.data ? control_find_id(tree, control, stated) : control;
    while (!stated.data && form && tree_html_tag(tree, form) != NAME_form)
        form = tree_node(tree, form)->parent;
    if (!form && !stated.data)
        return form_in_table_before(tree, control);
    return tree_html_tag(tree, form) == NAME_form ? form : 0;
}

NodeId control_next(const Tree *tree, NodeId form, NodeId previous) {
    NodeId root = tree_document_of(tree, form), id = previous ? previous : root;
    while ((id = tree_following(tree, id, root)))
        if (field_type(tree, id) != FIELD_NONE && control_form(tree, id) == form)
            return id;
    return 0;
}

NodeId control_of_choice(const Tree *tree, NodeId element) {
    FieldType type = field_type(tree, element);
    if (type == FIELD_CHECKBOX || type == FIELD_RADIO)
        return element;
    if (tree_html_tag(tree, element) != NAME_option)
        return 0;
    while (element && tree_html_tag(tree, element) != NAME_select)
        element = tree_node(tree, element)->parent;
    return element;
}

/* Its label is what a visitor knows it by, and its value may be a number. */
void control_write_choice(const Tree *tree, NodeId choice, Writer *out) {
    if (tree_html_tag(tree, choice) == NAME_option) {
        control_write_option(tree, choice, true, out);
        return;
    }
    NodeId label = tree_node(tree, choice)->parent;
    if (tree_html_tag(tree, label) != NAME_label)
        label = tree_next_element(tree, choice);
    if (tree_html_tag(tree, label) == NAME_label)
        control_write_text(tree, label, out);
    else
        writer_put(out, tree_attribute(tree, choice, NAME_value));
}

bool control_is_secret(const Tree *tree, NodeId control) {
    Slice stated = field_attribute(tree, control, "autocomplete");
    if (!stated.length)
        stated = field_attribute(tree, control_form(tree, control), "autocomplete");
    bool is_secret = field_type(tree, control) == FIELD_PASSWORD;
    for (Slice word; (word = slice_cut_word(&stated)).length;)
        is_secret |=
            slice_word_index(word, "off current-password new-password one-time-code cc-number cc-csc") >= 0;
    return is_secret;
}
