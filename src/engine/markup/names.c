#include "engine/markup/names.h"

/* Walks the keys that `text` may be filed under, and stops at its own or at a free one. */
static Name find(const Names *names, Slice text, uint64_t *key) {
    for (*key = slice_hash(text);; ++*key) {
        Name name = map_get(&names->index, *key);
        if (!name || slice_equal(names_text(names, name), text))
            return name;
    }
}

static Name add(Names *names, Slice lasting_text, uint64_t key) {
    NameEntry *entry = lasting_text.length ? POOL_ADD(&names->entries, NameEntry) : NULL;
    if (!entry)
        return NAME_NONE;
    entry->text = lasting_text;
    Name name = names->entries.count - 1;
    return map_put(&names->index, key, name) ? name : NAME_NONE;
}

bool names_init(Names *names, Pool entries, Arena *text) {
#define NAME_STRING(name) #name,
    static const char *const known[] = {KNOWN_NAMES(NAME_STRING)};
    *names = (Names){entries, {.arena = text}, text};
    NameEntry *none = POOL_ADD(&names->entries, NameEntry);
    if (!none)
        return false;
    none->text = SLICE("");
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (!names_intern(names, slice_of(known[i])))
            return false;
    return true;
}

Name names_find(const Names *names, Slice text) {
    uint64_t key;
    return find(names, text, &key);
}

Name names_intern(Names *names, Slice text) {
    uint64_t key;
    Name name = find(names, text, &key);
    return name ? name : add(names, arena_copy(names->text, text), key);
}

Name names_intern_folded(Names *names, Slice text) {
    size_t lower = 0;
    while (lower < text.length && ascii_lower(text.data[lower]) == text.data[lower])
        lower++;
    if (lower == text.length)
        return names_intern(names, text);

    size_t mark = names->text->used;
    char *folded = arena_take_bytes(names->text, text.length);
    if (!folded)
        return NAME_NONE;
    for (size_t i = 0; i < text.length; i++)
        folded[i] = ascii_lower(text.data[i]);
    uint64_t key;
    Name name = find(names, (Slice){folded, text.length}, &key);
    if (!name)
        return add(names, (Slice){folded, text.length}, key);
    arena_rewind(names->text, mark);
    return name;
}
