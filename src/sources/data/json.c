#include "sources/data/json.h"

#include "base/library.h"
#include "base/limits.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(json_set_alloc_funcs) X(json_loadb) X(json_object_iter) X(json_object_iter_next) X(json_object_iter_key) \
    X(json_object_iter_value) X(json_array_size) X(json_array_get) X(json_string_value) X(json_string_length) \
    X(json_integer_value) X(json_real_value)
/* clang-format on */

static struct { FUNCTIONS(LIBRARY_POINTER) } jansson;

/* Jansson's allocator takes no context. With an arena, a file cannot swell past its limit. */
static Arena *scratch;

static void *take(size_t size) {
    return arena_take(scratch, 1, size);
}

static void leave(void *memory) {
    (void)memory;
}

/* With the fewest digits that stand for it. */
static void add_real(Arena *memory, Datum *parent, Slice key, double number) {
    char digits[32];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, number);
        if (strtod(digits, NULL) == number)
            break;
    }
    Datum *datum = datum_add_text(memory, parent, key, arena_copy(memory, slice_of(digits)));
    if (datum)
        datum->kind = DATUM_NUMBER;
}

static void add_value(Intake *intake, Datum *parent, Slice key, json_t *value, int depth);

static void add_members(Intake *intake, Datum *datum, json_t *value, int depth) {
    if (depth == LIMIT_TEMPLATE_DEPTH) {
        intake_fail(intake, NULL, "its values may be only %d deep", LIMIT_TEMPLATE_DEPTH);
        return;
    }
    for (size_t i = 0; i < jansson.json_array_size(value); i++)
        add_value(intake, datum, SLICE(""), jansson.json_array_get(value, i), depth + 1);
    for (void *member = jansson.json_object_iter(value); member;
         member = jansson.json_object_iter_next(value, member))
        add_value(intake, datum, arena_copy(intake->memory, slice_of(jansson.json_object_iter_key(member))),
                  jansson.json_object_iter_value(member), depth + 1);
}

static void add_value(Intake *intake, Datum *parent, Slice key, json_t *value, int depth) {
    Arena *memory = intake->memory;
    switch (json_typeof(value)) {
    case JSON_OBJECT: add_members(intake, datum_add(memory, parent, key, DATUM_OBJECT), value, depth); break;
    case JSON_ARRAY: add_members(intake, datum_add(memory, parent, key, DATUM_LIST), value, depth); break;
    case JSON_STRING:
        datum_add_text(
            memory, parent, key,
            arena_copy(memory, (Slice){jansson.json_string_value(value), jansson.json_string_length(value)}));
        break;
    case JSON_INTEGER: datum_add_number(memory, parent, key, jansson.json_integer_value(value)); break;
    case JSON_REAL: add_real(memory, parent, key, jansson.json_real_value(value)); break;
    case JSON_TRUE:
    case JSON_FALSE: datum_add_flag(memory, parent, key, json_is_true(value)); break;
    case JSON_NULL: datum_add(memory, parent, key, DATUM_NULL); break;
    }
}

Datum *json_read(Intake *intake) {
    if (!jansson.json_loadb && !library_open("libjansson.so.4", FUNCTIONS(LIBRARY_NAME), &jansson))
        return intake_fail(intake, NULL, "JSON needs the package libjansson4");
    Slice text = intake->source.text;
    json_error_t error;
    scratch = &intake->scratch;
    jansson.json_set_alloc_funcs(take, leave);
    size_t flags = JSON_DECODE_ANY | JSON_ALLOW_NUL;
    json_t *value = jansson.json_loadb(text.data, text.length, flags, &error);
    if (!value && json_error_code(&error) == json_error_numeric_overflow)
        value = jansson.json_loadb(text.data, text.length, flags | JSON_DECODE_INT_AS_REAL, &error);
    jansson.json_set_alloc_funcs(malloc, free);
    if (!value && scratch->ledger->exhausted)
        return NULL;
    if (!value)
        return intake_fail(intake, slice_skip(text, error.position > 0 ? (size_t)error.position - 1 : 0).data,
                           "%s", error.text);
    Datum holder = {.kind = DATUM_LIST};
    add_value(intake, &holder, SLICE(""), value, 0);
    return holder.first;
}
