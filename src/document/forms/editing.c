#include "document/forms/editing.h"

#include "base/utf8.h"
#include "document/forms/constraints.h"

size_t editing_step(const Field *field, size_t offset, int direction) {
    while (direction < 0 && offset && utf8_is_continuation(field->text[--offset]))
        continue;
    while (direction > 0 && offset < field->length && ++offset < field->length &&
           utf8_is_continuation(field->text[offset]))
        continue;
    return offset;
}

void editing_select_word(Fields *fields, const Field *field) {
    while (fields->anchor && !ascii_is_space(field->text[fields->anchor - 1]))
        fields->anchor--;
    while (fields->caret < field->length && !ascii_is_space(field->text[fields->caret]))
        fields->caret++;
}

bool editing_note(Marks *marks, Field *field) {
    char buffer[8];
    Writer unread = writer_over(buffer, sizeof buffer);
    bool is_valid = constraints_check(marks, field->node, &unread);
    field->earlier_state = field->state;
    field->state = (uint8_t)((field->length ? 0 : FIELD_IS_EMPTY) | (is_valid ? 0 : FIELD_IS_INVALID));
    marks_note_repaint(marks, field->node);
    return field->state != field->earlier_state;
}

static void replace_selection(Fields *fields, Field *field, Slice text) {
    size_t start = fields->caret < fields->anchor ? fields->caret : fields->anchor;
    size_t end = fields->caret + fields->anchor - start, length = field->length - (end - start) + text.length;
    if (length > LIMIT_FIELD_BYTES)
        return;
    memmove(field->text + start + text.length, field->text + end, field->length - end);
    memcpy(field->text + start, text.data, text.length);
    field->length = length;
    field->top = field->top < start ? field->top : 0;
    field->is_edited = true;
    fields->caret = fields->anchor = start + text.length;
}

static bool suits(FieldType type, uint32_t character) {
    if (type == FIELD_NUMBER)
        return character < 0x80 && strchr("0123456789.-+eE", (int)character);
    return character >= ' ' || (type == FIELD_AREA && character == '\n');
}

bool editing_insert(Marks *marks, Field *field, uint32_t character) {
    char bytes[4];
    FieldType type = field_type(marks->tree, field->node);
    character = type == FIELD_NUMBER && character == ',' ? '.' : character;
    if (!character || !suits(type, character))
        return false;
    replace_selection(marks->fields, field, SLICE(""));
    if (constraints_room(marks, field) > (character > 0xFFFF))
        replace_selection(marks->fields, field, (Slice){bytes, utf8_encode(character, bytes)});
    return editing_note(marks, field);
}

bool editing_erase(Marks *marks, Field *field) {
    Fields *fields = marks->fields;
    if (fields->caret == fields->anchor)
        fields->anchor = editing_step(field, fields->caret, -1);
    replace_selection(fields, field, SLICE(""));
    return editing_note(marks, field);
}

bool editing_set(Marks *marks, Field *field, Slice text) {
    marks->fields->anchor = 0;
    marks->fields->caret = field->length;
    replace_selection(marks->fields, field, text);
    return editing_note(marks, field);
}

bool editing_read_parts(Slice text, FieldType type, int parts[3]) {
    for (int i = 0; i < (type == FIELD_DATE ? 3 : 2); i++)
        if (!slice_to_integer(slice_cut(&text, type == FIELD_DATE ? '-' : ':'), 0, 9999, &parts[i]))
            return false;
    return true;
}

void editing_write_parts(FieldType type, const int parts[3], Writer *out) {
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    if (type == FIELD_TIME) {
        writer_format(out, "%02d:%02d", (parts[0] + 24) % 24, (parts[1] + 60) % 60);
        return;
    }
    int year = int_clamp(parts[0], 1, 9999), month = (parts[1] + 11) % 12;
    int days = lengths[month] + (month == 1 && year % 4 == 0 && (year % 100 || year % 400 == 0));
    writer_format(out, "%04d-%02d-%02d", year, month + 1,
                  parts[2] > 31  ? 1
                  : parts[2] < 1 ? days
                                 : int_min(parts[2], days));
}
