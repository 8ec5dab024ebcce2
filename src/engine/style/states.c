#include "engine/style/states.h"

#include <math.h>

static bool has(const Tree *tree, NodeId element, Name attribute) {
    return tree_attribute(tree, element, attribute).data;
}

static bool is_set(const Marks *marks, NodeId element, Name attribute) {
    return has(marks->tree, element, attribute) != marks_is_toggled(marks, element);
}

static void set(Marks *marks, NodeId element, Name attribute, bool value) {
    if (is_set(marks, element, attribute) != value)
        marks_toggle(marks, element);
}

static NodeId ancestor_with_tag(const Tree *tree, NodeId element, Name tag) {
    while (element && tree_html_tag(tree, element) != tag)
        element = tree_node(tree, element)->parent;
    return element;
}

/* In a menu the last that says so is chosen, or else the first that can be. */
static bool is_chosen(const Marks *marks, NodeId option) {
    const Tree *tree = marks->tree;
    NodeId previous = tree_previous_element(tree, option),
           select = ancestor_with_tag(tree, option, NAME_select), chosen = 0;
    bool says_so = is_set(marks, option, NAME_selected);
    if (!says_so && tree_html_tag(tree, previous) == NAME_option && !has(tree, previous, NAME_disabled))
        return false;
    if (!select || field_attribute(tree, select, "multiple").data)
        return says_so;
    int rows = 1;
    slice_to_integer(tree_attribute(tree, select, NAME_size), 1, INT32_MAX, &rows);
    for (NodeId id = select; id; id = tree_following(tree, id, select))
        if (tree_html_tag(tree, id) == NAME_option &&
            (is_set(marks, id, NAME_selected) || (!chosen && rows == 1 && !state_is_disabled(tree, id))))
            chosen = id;
    return chosen == option;
}

void state_choose(Marks *marks, NodeId select, NodeId option) {
    const Tree *tree = marks->tree;
    if (field_attribute(tree, select, "multiple").data) {
        marks_toggle(marks, option);
        return;
    }
    for (NodeId id = select; id; id = tree_following(tree, id, select))
        if (tree_html_tag(tree, id) == NAME_option)
            set(marks, id, NAME_selected, id == option);
}

/* Of the radio buttons of one name that the markup checks, the last counts. They stand close together. */
static bool is_outvoted(const Marks *marks, NodeId input) {
    enum { MOST_NODES = 500 };
    const Tree *tree = marks->tree;
    Slice name = tree_attribute(tree, input, NAME_name);
    if (!name.length || !slice_is(tree_attribute(tree, input, NAME_type), "radio"))
        return false;
    NodeId id = input, form = ancestor_with_tag(tree, input, NAME_form);
    for (int i = 0; i < MOST_NODES && (id = tree_following(tree, id, form ? form : NODE_ROOT)); i++)
        if (tree_html_tag(tree, id) == NAME_input && is_set(marks, id, NAME_checked) &&
            slice_equal(tree_attribute(tree, id, NAME_name), name))
            return ancestor_with_tag(tree, id, NAME_form) == form;
    return false;
}

bool state_is_checked(const Marks *marks, NodeId element) {
    const Tree *tree = marks->tree;
    Name tag = tree_html_tag(tree, element);
    if (tag == NAME_option)
        return is_chosen(marks, element);
    return tag == NAME_input && is_set(marks, element, NAME_checked) && !is_outvoted(marks, element);
}

bool state_is_dialog(const Tree *tree, NodeId element) {
    return tree_is_element(tree, element) && slice_is(tree_name(tree, element), "dialog");
}

bool state_is_open(const Marks *marks, NodeId element) {
    const Tree *tree = marks->tree;
    bool may_turn = tree_html_tag(tree, element) == NAME_details || state_is_dialog(tree, element);
    return may_turn ? is_set(marks, element, NAME_open) : has(tree, element, NAME_open);
}

bool state_is_modal(const Marks *marks, NodeId element) {
    return marks_is_toggled(marks, element) && state_is_dialog(marks->tree, element) &&
           state_is_open(marks, element) && !state_is_shown_popover(marks, element);
}

bool state_is_shown_popover(const Marks *marks, NodeId element) {
    return marks_is_toggled(marks, element) && field_attribute(marks->tree, element, "popover").data;
}

bool state_is_disabled(const Tree *tree, NodeId element) {
    if (has(tree, element, NAME_disabled))
        return true;
    /* A fieldset's legend stays in use. */
    for (NodeId parent; (parent = tree_node(tree, element)->parent); element = parent) {
        Name tag = tree_html_tag(tree, parent);
        if ((tag == NAME_fieldset || tag == NAME_optgroup) && has(tree, parent, NAME_disabled) &&
            tree_html_tag(tree, element) != NAME_legend)
            return true;
    }
    return false;
}

NodeId state_summary_of(const Tree *tree, NodeId details) {
    NodeId id = tree_first_element(tree, details);
    while (id && tree_html_tag(tree, id) != NAME_summary)
        id = tree_next_element(tree, id);
    return id;
}

bool state_is_touchable(const Tree *tree, NodeId element) {
    Name tag = tree_html_tag(tree, element);
    if (tag == NAME_input || tag == NAME_button || tag == NAME_select || tag == NAME_textarea)
        return !state_is_disabled(tree, element);
    if (tag == NAME_video || tag == NAME_audio)
        return tree_attribute(tree, element, NAME_controls).data;
    return tag == NAME_label || tag == NAME_summary ||
           (tag == NAME_details && !state_summary_of(tree, element)) ||
           (tag && slice_is(tree_attribute(tree, element, NAME_tabindex), "0"));
}

/* Of the radio buttons or <details> that share a name, only one is on at a time. */
static void clear_group(Marks *marks, NodeId element, Name attribute) {
    const Tree *tree = marks->tree;
    Slice name = tree_attribute(tree, element, NAME_name);
    NodeId root = tree_document_of(tree, element), form = ancestor_with_tag(tree, element, NAME_form);
    for (NodeId id = name.length ? root : 0; id; id = tree_following(tree, id, root))
        if (tree_html_tag(tree, id) == tree_html_tag(tree, element) &&
            slice_equal(tree_attribute(tree, id, NAME_name), name) &&
            ancestor_with_tag(tree, id, NAME_form) == form)
            set(marks, id, attribute, false);
}

static NodeId control_of(const Tree *tree, NodeId label) {
    Slice wanted = tree_attribute(tree, label, NAME_for);
    NodeId scope = wanted.data ? tree_document_of(tree, label) : label, id = scope;
    while (id && !(field_type(tree, id) != FIELD_NONE && field_type(tree, id) != FIELD_HIDDEN &&
                   (!wanted.data || slice_equal(tree_attribute(tree, id, NAME_id), wanted))))
        id = tree_following(tree, id, scope);
    return id;
}

static void set_open(Marks *marks, NodeId details, bool is_open) {
    if (is_open)
        clear_group(marks, details, NAME_open);
    set(marks, details, NAME_open, is_open);
}

NodeId state_activate(Marks *marks, NodeId element) {
    const Tree *tree = marks->tree;
    Name tag = tree_html_tag(tree, element);
    NodeId details = tag == NAME_summary ? tree_node(tree, element)->parent : element;
    if (tree_html_tag(tree, details) == NAME_details)
        set_open(marks, details, !state_is_open(marks, details));
    if (tag == NAME_label)
        element = control_of(tree, element);
    if (tree_html_tag(tree, element) != NAME_input || state_is_disabled(tree, element))
        return element;
    int type = slice_word_index(tree_attribute(tree, element, NAME_type), "checkbox radio");
    if (type == 1)
        clear_group(marks, element, NAME_checked);
    if (type >= 0)
        set(marks, element, NAME_checked, type == 1 || !state_is_checked(marks, element));
    return element;
}

void state_reveal(Marks *marks, NodeId element) {
    const Tree *tree = marks->tree;
    for (NodeId parent; (parent = tree_node(tree, element)->parent); element = parent) {
        if (tree_html_tag(tree, parent) != NAME_details || state_is_open(marks, parent) ||
            state_summary_of(tree, parent) == element)
            continue;
        set_open(marks, parent, true);
    }
}

static double number_attribute(const Tree *tree, NodeId element, Name name, double otherwise) {
    Slice value = slice_trim(tree_attribute(tree, element, name));
    double number;
    return slice_cut_number(&value, &number) ? number : otherwise;
}

double state_level(const Marks *marks, NodeId element, bool is_slider) {
    const Tree *tree = marks->tree;
    const Field *field = fields_find(marks->fields, element);
    double least = number_attribute(tree, element, NAME_min, 0);
    double most = number_attribute(tree, element, NAME_max, is_slider ? 100 : 1);
    double value = number_attribute(tree, element, NAME_value, is_slider ? (least + most) / 2 : least);
    if (field)
        slice_cut_number(&(Slice){field->text, field->length}, &value);
    return fmax(0, fmin(1, (value - least) / fmax(1e-9, most - least)));
}

bool state_is_behind_dialog(const Marks *marks, NodeId element) {
    bool has_dialog = false;
    for (NodeId id = 1; id < marks->count && !has_dialog; id++)
        has_dialog = state_is_modal(marks, id);
    for (; has_dialog && element; element = tree_node(marks->tree, element)->parent)
        has_dialog = !state_is_modal(marks, element);
    return has_dialog;
}
