#include "sources/sets/spellings.h"

#include "base/writer.h"
#include "sources/sets/names.h"

void spellings_open(Spellings *spellings, Arena memory) {
    *spellings = (Spellings){.memory = memory, .places.arena = &spellings->memory};
}

static uint64_t key_of(Slice folder, Slice name) {
    return hash_mix(slice_hash(folder), name_loose_hash(name));
}

/* No file has the empty name, so that stands for the folder itself. */
bool spellings_have_folder(const Spellings *spellings, Slice folder) {
    return map_get(&spellings->places, key_of(folder, SLICE("")));
}

void spellings_end_folder(Spellings *spellings, Slice folder) {
    if (!spellings->memory.ledger->exhausted)
        map_put(&spellings->places, key_of(folder, SLICE("")), 1);
}

bool spellings_add(Spellings *spellings, Slice folder, Slice name) {
    char *copy = arena_take_bytes(&spellings->memory, name.length + 1);
    if (!copy)
        return false;
    string_set(copy, name.length + 1, name);
    uint64_t key = key_of(folder, name);
    uint32_t place = (uint32_t)(copy - spellings->memory.base) + 1;
    return map_get(&spellings->places, key) || map_put(&spellings->places, key, place);
}

const char *spellings_find(const Spellings *spellings, Slice folder, Slice name) {
    uint32_t place = name.length ? map_get(&spellings->places, key_of(folder, name)) : 0;
    return place ? spellings->memory.base + place - 1 : NULL;
}
