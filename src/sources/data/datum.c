#include "sources/data/datum.h"

#include <inttypes.h>

Datum *datum_add(Arena *memory, Datum *parent, Slice key, DatumKind kind) {
    Datum *datum = ARENA_TAKE(memory, Datum, 1);
    if (!datum)
        return NULL;
    datum->key = key;
    datum->kind = (uint8_t)kind;
    if (parent) {
        *(parent->count++ ? &parent->last->next : &parent->first) = datum;
        parent->last = datum;
    }
    return datum;
}

Datum *datum_add_text(Arena *memory, Datum *parent, Slice key, Slice text) {
    Datum *datum = datum_add(memory, parent, key, DATUM_TEXT);
    if (datum)
        datum->text = text;
    return datum;
}

Datum *datum_add_number(Arena *memory, Datum *parent, Slice key, int64_t number) {
    Writer digits = writer_in(memory);
    writer_format(&digits, "%" PRId64, number);
    Datum *datum = datum_add_text(memory, parent, key, writer_keep(&digits, memory));
    if (datum)
        datum->kind = DATUM_NUMBER;
    return datum;
}

Datum *datum_add_flag(Arena *memory, Datum *parent, Slice key, bool flag) {
    return datum_add(memory, parent, key, flag ? DATUM_TRUE : DATUM_FALSE);
}

Datum *datum_add_copy(Arena *memory, Datum *parent, Slice key, const Datum *other) {
    Datum *datum = datum_add(memory, parent, key, DATUM_NULL);
    if (!datum)
        return NULL;
    *datum = *other;
    datum->key = key;
    datum->next = NULL;
    return datum;
}

Datum *datum_extras(Arena *memory, Datum *datum) {
    if (datum && !datum->extras)
        datum->extras = datum_add(memory, NULL, SLICE(""), DATUM_OBJECT);
    return datum ? datum->extras : NULL;
}

Datum *datum_find(const Datum *datum, Slice key) {
    int index;
    if (datum->kind == DATUM_LIST && slice_to_integer(key, 0, INT32_MAX, &index))
        FOR_EACH_MEMBER(member, datum)
            if (!index--)
                return member;
    if (datum->kind >= DATUM_OBJECT)
        FOR_EACH_MEMBER(member, datum)
            if (slice_equal(member->key, key))
                return member;
    if (datum->kind == DATUM_ROW)
        FOR_EACH_MEMBER(member, datum)
            if (slice_equal_folded(member->key, key))
                return member;
    return datum->extras ? datum_find(datum->extras, key) : NULL;
}

bool datum_is_true(const Datum *datum) {
    switch (datum ? datum->kind : DATUM_NULL) {
    case DATUM_NULL:
    case DATUM_FALSE: return false;
    case DATUM_NUMBER: return !slice_is(datum->text, "0");
    case DATUM_TEXT: return datum->text.length;
    case DATUM_LIST: return datum->count;
    default: return true;
    }
}

Slice datum_text(const Datum *datum) {
    switch (datum ? datum->kind : DATUM_NULL) {
    case DATUM_FALSE: return SLICE("false");
    case DATUM_TRUE: return SLICE("true");
    case DATUM_NUMBER:
    case DATUM_TEXT: return datum->text;
    default: return SLICE("");
    }
}

void datum_narrow(Datum *list, size_t first, size_t count) {
    for (; first && list->count; first--, list->count--)
        list->first = list->first->next;
    if (count >= list->count)
        return;
    list->count = (uint32_t)count;
    for (list->last = list->first; count > 1; count--)
        list->last = list->last->next;
}

void datum_write_json(const Datum *datum, Writer *out) {
    if (datum->kind == DATUM_TEXT) {
        writer_put_json_string(out, datum->text);
        return;
    }
    if (datum->kind < DATUM_LIST) {
        writer_put(out, datum->kind == DATUM_NULL ? SLICE("null") : datum_text(datum));
        return;
    }
    bool is_list = datum->kind == DATUM_LIST;
    writer_put_byte(out, is_list ? '[' : '{');
    FOR_EACH_MEMBER(member, datum) {
        if (member != datum->first)
            writer_put_string(out, ", ");
        if (!is_list) {
            writer_put_json_string(out, member->key);
            writer_put_string(out, ": ");
        }
        datum_write_json(member, out);
    }
    writer_put_byte(out, is_list ? ']' : '}');
}

static uint64_t hash_to_depth(const Datum *datum, int depth) {
    uint64_t hash = slice_hash(datum_text(datum));
    if (datum->kind >= DATUM_LIST && depth)
        FOR_EACH_MEMBER(member, datum)
            hash = hash_mix(hash, hash_to_depth(member, depth - 1));
    return hash;
}

uint64_t datum_hash(const Datum *datum) {
    return hash_to_depth(datum, 2);
}
