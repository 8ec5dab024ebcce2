#include "sources/sets/set_walk.h"

static void enter_folder(SetWalk *walk) {
    bool is_seen = map_get(&walk->seen, walk->info.identity);
    walk->hit_limit |= walk->depth == LIMIT_FOLDER_DEPTH;
    if (is_seen || walk->depth == LIMIT_FOLDER_DEPTH)
        return;
    map_put(&walk->seen, walk->info.identity, 1);
    int level = walk->depth++;
    walk->levels[level].mark = walk->listings.used;
    walk->levels[level].path_length = strlen(walk->path);
    walk->levels[level].next = 0;
    walk->levels[level].count =
        set_list(walk->set, walk->path, &walk->listings, &walk->levels[level].entries);
}

void set_walk_begin(SetWalk *walk, const DocumentSet *set, const char *folder, Arena memory) {
    *walk = (SetWalk){.set = set, .seen = {.arena = &walk->seen_memory}};
    walk->seen_memory = arena_carve(&memory, arena_share(&memory, 20), memory.purpose);
    walk->listings = arena_carve(&memory, SIZE_MAX, memory.purpose);
    if (string_set(walk->path, sizeof walk->path, slice_of(folder)) &&
        set_find(set, walk->path, &walk->info) == LOAD_OK)
        enter_folder(walk);
}

bool set_walk_next(SetWalk *walk) {
    while (walk->depth) {
        int level = walk->depth - 1;
        if (walk->levels[level].next == walk->levels[level].count) {
            arena_rewind(&walk->listings, walk->levels[level].mark);
            walk->depth--;
            continue;
        }
        if (++walk->visited > LIMIT_SET_FILES) {
            walk->hit_limit = true;
            return false;
        }
        const SetEntry *entry = &walk->levels[level].entries[walk->levels[level].next++];
        walk->info = entry->info;
        if (!path_join(walk->path, sizeof walk->path, (Slice){walk->path, walk->levels[level].path_length},
                       entry->name))
            continue;
        if (!entry->info.is_folder)
            return true;
        if (!walk->may_enter || walk->may_enter(walk->context, walk->path))
            enter_folder(walk);
    }
    return false;
}
