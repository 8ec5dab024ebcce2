#include "sources/data/names.h"

#include "base/spelling.h"
#include "sources/data/expressions.h"
#include "sources/data/sources.h"

static void add_name(KnownNames *names, Slice name, bool has_any_case) {
    if (has_any_case)
        map_put(&names->seen, hash_mix(slice_hash_folded(name), 1), 1);
    if (name.length && !map_get(&names->seen, slice_hash(name)) && map_put(&names->seen, slice_hash(name), 1))
        datum_add(names->seen.arena, names->list, name, DATUM_NULL);
}

static void gather(KnownNames *names, const Datum *datum) {
    const Datum *columns = datum->kind == DATUM_LIST ? datum_find(datum, SLICE("columns")) : NULL;
    if (columns) {
        FOR_EACH_MEMBER(column, columns)
            add_name(names, datum_text(column->first), true);
        for (Slice words = SLICE(TABLE_MEMBER_NAMES); words.length;)
            add_name(names, slice_cut_word(&words), false);
    } else if (datum->kind == DATUM_LIST && datum_find(datum, SLICE("title"))) {
        for (Slice words = SLICE(SOURCE_MEMBER_NAMES); words.length;)
            add_name(names, slice_cut_word(&words), false);
    }
    names->has_empty_list |= datum->kind == DATUM_LIST && !datum->count && !datum->extras;
    if (datum->extras) {
        /* An empty list among the extras hides no name: the members of those are all known. */
        bool had_empty_list = names->has_empty_list;
        gather(names, datum->extras);
        names->has_empty_list = had_empty_list;
    }
    FOR_EACH_MEMBER(member, datum) {
        add_name(names, member->key, false);
        if (!columns)
            gather(names, member);
    }
}

void known_names_gather(KnownNames *names, const Datum *values, Arena *memory) {
    *names = (KnownNames){.seen.arena = memory, .list = datum_add(memory, NULL, SLICE(""), DATUM_LIST)};
    gather(names, values);
}

static bool is_known(const KnownNames *names, Slice name) {
    return slice_to_integer(name, 0, INT32_MAX, &(int){0}) || map_get(&names->seen, slice_hash(name)) ||
           map_get(&names->seen, hash_mix(slice_hash_folded(name), 1));
}

void known_names_check(KnownNames *names, Slice name, Source *source, const Diagnostics *diagnostics) {
    uint64_t place = hash_pair(2, (uintptr_t)name.data);
    if (!names->list || slice_is(name, ".") || is_known(names, name) || map_get(&names->seen, place))
        return;
    map_put(&names->seen, place, 1);
    name = expression_read(name).name;
    if (slice_is(name, ".") || is_known(names, name))
        return;
    Slice part = slice_cut(&name, '.');
    while (name.length && is_known(names, part))
        part = slice_cut(&name, '.');
    if (is_known(names, part))
        return;
    Spelling spelling = spelling_of(part);
    FOR_EACH_MEMBER(known, names->list)
        spelling_offer(&spelling, known->key);
    diagnostics_report(diagnostics, SEVERITY_WARNING, source, part.data,
                       "no source has the name \"%.*s\"; the nearest is \"%.*s\"",
                       SLICE_ARGUMENTS(slice_head(part, 80)),
                       SLICE_ARGUMENTS(slice_head(spelling.nearest, 80)));
}
