#include "forms/values.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

#define ALL_BYTES (LIMIT_FIELDS * (sizeof(Field) + LIMIT_FIELD_BYTES))

/* By its place among the fields, which holds when the text around it changes. */
static uint64_t next_key(const Tree *tree, NodeId node, uint64_t *count, uint64_t visit) {
    FieldType type = field_type(tree, node);
    if (type > FIELD_RANGE)
        return 0;
    uint64_t place = hash_mix(hash_pair(visit, ++*count), hash_pair(type, tree_node(tree, node)->frame));
    return hash_mix(place, slice_hash(tree_attribute(tree, node, NAME_name)));
}

void values_bind(Marks *marks, NodeRange nodes, uint64_t visit) {
    Fields *fields = marks->fields;
    uint64_t count = 0;
    for (NodeId id = nodes.first; fields->count && id <= nodes.last; id++) {
        uint64_t key = next_key(marks->tree, id, &count, visit);
        for (size_t i = 0; key && i < fields->count; i++)
            if (fields->list[i].key == key)
                fields->list[i].node = id;
    }
}

void values_unbind(Fields *fields) {
    for (size_t i = 0; i < fields->count; i++)
        fields->list[i].node = 0;
    fields->edited = 0;
}

void values_forget(Fields *fields) {
    memory_release(fields->list, ALL_BYTES);
    *fields = (Fields){0};
}

bool values_are_edited(const Fields *fields) {
    for (size_t i = 0; i < fields->count; i++)
        if (fields->list[i].is_edited)
            return true;
    return false;
}

static Field *free_field(Fields *fields) {
    if (!fields->list && !(fields->list = memory_reserve(ALL_BYTES)))
        return NULL;
    if (fields->count < LIMIT_FIELDS)
        return &fields->list[fields->count++];
    for (size_t i = 0; i < LIMIT_FIELDS; i++)
        if (!fields->list[i].node)
            return &fields->list[i];
    return NULL;
}

Field *values_open(Marks *marks, NodeId control, uint64_t visit) {
    Fields *fields = marks->fields;
    Field *field = fields_find(fields, control);
    if (field || !(field = free_field(fields)))
        return field;
    uint64_t key = 0, count = 0;
    for (NodeId id = tree_document_of(marks->tree, control); id <= control; id++)
        key = next_key(marks->tree, id, &count, visit);
    char *room = (char *)(fields->list + LIMIT_FIELDS) + (field - fields->list) * LIMIT_FIELD_BYTES;
    Writer text = writer_over(room, LIMIT_FIELD_BYTES);
    values_write(marks, control, &text);
    /* Half of it must never be sent back in place of the whole. */
    *field = text.overflowed ? (Field){0} : (Field){key, control, room, .length = text.length};
    return text.overflowed ? NULL : field;
}

void values_reset(Marks *marks, NodeId control) {
    Field *field = fields_find(marks->fields, control);
    if (field)
        *field = (Field){0};
    if (marks->fields->edited == control)
        marks->fields->edited = 0;
    for (NodeId id = control; id; id = tree_following(marks->tree, id, control))
        if (marks_has(marks, id, MARK_TOGGLED))
            marks_toggle(marks, id);
}

bool values_read_number(Slice text, double *number) {
    char digits[64], *end;
    bool fits = string_set(digits, sizeof digits, text);
    *number = strtod(digits, &end);
    return fits && text.length && strspn(digits, "0123456789.eE+-") == text.length && digits[0] != '+' &&
           !*end && isfinite(*number);
}

double values_number(const Tree *tree, NodeId control, const char *attribute, double otherwise) {
    double number;
    return values_read_number(field_attribute(tree, control, attribute), &number) ? number : otherwise;
}

double values_on_step(const Tree *tree, NodeId slider, double number) {
    double least = values_number(tree, slider, "min", 0),
           most = fmax(least, values_number(tree, slider, "max", 100));
    double step = values_number(tree, slider, "step", 1);
    number = fmax(least, fmin(most, isnan(number) ? (least + most) / 2 : number));
    if (step <= 0 || slice_is(field_attribute(tree, slider, "step"), "any"))
        return number;
    number = least + floor((number - least) / step + 0.5) * step;
    return number > most + step / 1e9 ? number - step : number;
}

static void write_inner_text(const Tree *tree, NodeId element, Writer *out) {
    for (NodeId id = element; id; id = tree_following(tree, id, element))
        if (tree_node(tree, id)->kind == NODE_TEXT)
            writer_put(out, node_text(tree_node(tree, id)));
}

void values_write(const Marks *marks, NodeId control, Writer *out) {
    const Tree *tree = marks->tree;
    const Field *field = fields_find(marks->fields, control);
    FieldType type = field_type(tree, control);
    Slice text = field ? field_text(field) : tree_attribute(tree, control, NAME_value);
    double number;
    bool is_number = values_read_number(text, &number);
    if (type == FIELD_EMAIL || type == FIELD_URL)
        text = slice_trim(text);
    if (type == FIELD_AREA && !field)
        write_inner_text(tree, control, out);
    else if (type == FIELD_RANGE)
        writer_format(out, "%.12g", values_on_step(tree, control, is_number ? number : NAN));
    else if (type == FIELD_COLOR)
        for (size_t i = 0; i < 7; i++)
            writer_put_byte(
                out, ascii_lower((text.length == 7 && text.data[0] == '#' ? text.data : "#000000")[i]));
    else if ((type == FIELD_CHECKBOX || type == FIELD_RADIO) && !text.data)
        writer_put_string(out, "on");
    else if (type < FIELD_AREA)
        while (text.length && (type != FIELD_NUMBER || is_number || field))
            writer_put(out, slice_cut(&text, '\n'));
    else if (type != FIELD_FILE)
        writer_put(out, text);
}

void values_write_option(const Tree *tree, NodeId option, bool wants_label, Writer *out) {
    char buffer[1024];
    Writer text = writer_over(buffer, sizeof buffer);
    Slice stated = tree_attribute(tree, option, wants_label ? NAME_label : NAME_value);
    write_inner_text(tree, option, &text);
    if (!stated.data && slice_is_blank(writer_text(&text)))
        stated = tree_attribute(tree, option, NAME_value);
    writer_put(out, stated);
    size_t start = out->length;
    for (Slice rest = writer_text(&text), word; !stated.data && (word = slice_cut_word(&rest)).length;
         writer_put(out, word))
        writer_repeat(out, ' ', out->length > start);
}

NodeId values_find_id(const Tree *tree, NodeId near, Slice id) {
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

NodeId values_form_of(const Tree *tree, NodeId control) {
    Slice stated = tree_attribute(tree, control, NAME_form);
    NodeId form = stated.data ? values_find_id(tree, control, stated) : control;
    while (!stated.data && form && tree_html_tag(tree, form) != NAME_form)
        form = tree_node(tree, form)->parent;
    if (!form && !stated.data)
        return form_in_table_before(tree, control);
    return tree_html_tag(tree, form) == NAME_form ? form : 0;
}

NodeId values_next_control(const Tree *tree, NodeId form, NodeId previous) {
    NodeId root = tree_document_of(tree, form), id = previous ? previous : root;
    while ((id = tree_following(tree, id, root)))
        if (field_type(tree, id) != FIELD_NONE && values_form_of(tree, id) == form)
            return id;
    return 0;
}
