/* Changes to the text of the field that has the caret. */
#pragma once

#include "document/forms/values.h"

/* The place one character before `offset`, with -1, or after it. */
size_t editing_step(const Field *field, size_t offset, int direction);
void editing_select_word(Fields *fields, const Field *field);
/* Each replaces the selection, and returns whether selectors now see the field differently. */
bool editing_insert(Marks *marks, Field *field, uint32_t character);
bool editing_erase(Marks *marks, Field *field);
bool editing_set(Marks *marks, Field *field, Slice text);
/* Tells selectors about its text, with the same result. */
bool editing_note(Marks *marks, Field *field);

/* A date's year, month and day, or a time's hour and minute. False if the text is none. */
bool editing_read_parts(Slice text, FieldType type, int parts[3]);
/* A part that has run past its end starts again. */
void editing_write_parts(FieldType type, const int parts[3], Writer *out);
