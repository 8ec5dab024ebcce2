#include "document/forms/values.h"

#include "platform/memory.h"

#include <math.h>
#include <stdlib.h>

#define ALL_BYTES (LIMIT_FIELDS * (sizeof(Field) + LIMIT_FIELD_BYTES))

static Identity identity_of(const Field *field) {
    return (Identity){field->exact_key, field->loose_key};
}

static void wipe(Field *field) {
    if (field->text)
        explicit_bzero(field->text, field->length);
    *field = (Field){0};
}

void values_bind(Marks *marks, DocumentSpan document, uint64_t visit) {
    Fields *fields = marks->fields;
    IdentityWalk walk;
    if (!fields->count)
        return;
    for (identity_walk_begin(&walk, marks->tree, document); identity_walk_next(&walk);) {
        if (field_type(marks->tree, walk.element) > FIELD_RANGE)
            continue;
        for (Field *field = fields->list; field < fields->list + fields->count; field++)
            if (field->is_edited && field->visit == visit &&
                identity_matches(identity_of(field), walk.identity))
                field->node = walk.element;
    }
    identity_walk_end(&walk);
}

void values_drop_secrets(Fields *fields, uint64_t visit) {
    for (size_t i = 0; i < fields->count; i++)
        if (fields->list[i].is_secret && fields->list[i].visit != visit)
            wipe(&fields->list[i]);
}

/* One that was only looked at takes its value from the next reading's markup. */
void values_unbind(Fields *fields) {
    for (size_t i = 0; i < fields->count; i++) {
        fields->list[i].node = 0;
        if (!fields->list[i].is_edited)
            wipe(&fields->list[i]);
    }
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

/* One that is empty, or a new one, or else one of an earlier page. */
static Field *free_field(Fields *fields) {
    if (!fields->list && !(fields->list = memory_reserve(ALL_BYTES)))
        return NULL;
    for (size_t i = 0; i < fields->count; i++)
        if (!fields->list[i].text)
            return &fields->list[i];
    if (fields->count < LIMIT_FIELDS)
        return &fields->list[fields->count++];
    for (size_t i = 0; i < LIMIT_FIELDS; i++)
        if (!fields->list[i].node)
            return &fields->list[i];
    return NULL;
}

static Identity find_identity(const Tree *tree, NodeId element, DocumentSpan document) {
    IdentityWalk walk;
    identity_walk_begin(&walk, tree, document);
    while (identity_walk_next(&walk) && walk.element != element)
        continue;
    identity_walk_end(&walk);
    return walk.identity;
}

Field *values_open(Marks *marks, NodeId control, DocumentSpan document, uint64_t visit) {
    Fields *fields = marks->fields;
    Field *field = fields_find(fields, control);
    if (field || !(field = free_field(fields)))
        return field;
    char *room = (char *)(fields->list + LIMIT_FIELDS) + (field - fields->list) * LIMIT_FIELD_BYTES;
    Writer text = writer_over(room, LIMIT_FIELD_BYTES);
    wipe(field);
    values_write(marks, control, &text);
    /* Half of it must never be sent back in place of the whole. */
    if (text.overflowed)
        return NULL;
    Identity identity = find_identity(marks->tree, control, document);
    *field = (Field){identity.exact,
                     identity.loose,
                     visit,
                     control,
                     room,
                     .length = text.length,
                     .is_secret = control_is_secret(marks->tree, control)};
    return field;
}

void values_reset(Marks *marks, NodeId control) {
    Field *field = fields_find(marks->fields, control);
    if (field)
        wipe(field);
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
        control_write_text(tree, control, out);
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
