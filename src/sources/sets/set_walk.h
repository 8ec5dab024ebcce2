/* Every file of a set, folder by folder in natural order. Links that lead in circles are followed once. */
#pragma once

#include "base/map.h"
#include "sources/sets/set.h"

typedef struct {
    const DocumentSet *set;
    Arena listings, seen_memory;
    Map seen;
    struct {
        SetEntry *entries;
        size_t count, next, path_length, mark;
    } levels[LIMIT_FOLDER_DEPTH];
    int depth;
    size_t visited;
    bool hit_limit;
    /* May be set after set_walk_begin. It is asked about each folder below the first, which is `path` then.
     */
    bool (*may_enter)(void *context, const char *path);
    void *context;
    /* The current file. */
    char path[LIMIT_URL_BYTES];
    FileInfo info;
} SetWalk;

/* `walk` must not move afterwards. */
void set_walk_begin(SetWalk *walk, const DocumentSet *set, const char *folder, Arena memory);
bool set_walk_next(SetWalk *walk);
