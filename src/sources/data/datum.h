/* The values that a template is filled with. They are JSON's, whatever file they came from. */
#pragma once

#include "base/writer.h"

typedef enum {
    DATUM_NULL,
    DATUM_FALSE,
    DATUM_TRUE,
    DATUM_NUMBER,
    DATUM_TEXT,
    DATUM_LIST,
    DATUM_OBJECT,
    DATUM_ROW
} DatumKind;

typedef struct Datum Datum;

/* A row is an object whose keys a person typed, so they match in any letter case and may hold dots. */
struct Datum {
    Slice key;
    Datum *next;
    union {
        Slice text;
        struct {
            Datum *first, *last;
        };
    };
    Datum *extras;  /* an object of further names, which a dump leaves out; or NULL */
    uint32_t count; /* of its members. A part of a list has fewer than are linked. */
    uint8_t kind;
    bool is_used; /* a template has looked it up */
};

#define FOR_EACH_MEMBER(member, parent) \
    for (Datum *member = (parent)->count ? (parent)->first : NULL; member; \
         member = member == (parent)->last ? NULL : member->next)

/* These give NULL when memory is full, and take NULL for `parent`. Keys and texts are not copied. */
Datum *datum_add(Arena *memory, Datum *parent, Slice key, DatumKind kind);
Datum *datum_add_text(Arena *memory, Datum *parent, Slice key, Slice text);
Datum *datum_add_number(Arena *memory, Datum *parent, Slice key, int64_t number);
Datum *datum_add_flag(Arena *memory, Datum *parent, Slice key, bool flag);
/* It shares the members of `other`. */
Datum *datum_add_copy(Arena *memory, Datum *parent, Slice key, const Datum *other);
/* Made on first use. */
Datum *datum_extras(Arena *memory, Datum *datum);

/* Among its members, which in a list are named by their numbers from 0, and then its extras. NULL if it has
 * none of that name. */
Datum *datum_find(const Datum *datum, Slice key);
/* As in Mustache, with empty text and zero as false. */
bool datum_is_true(const Datum *datum);
/* Empty for a list or an object. */
Slice datum_text(const Datum *datum);
/* Makes a list that part of itself. */
void datum_narrow(Datum *list, size_t first, size_t count);

void datum_write_json(const Datum *datum, Writer *out);
/* Of its texts, and those of its members and theirs. */
uint64_t datum_hash(const Datum *datum);
