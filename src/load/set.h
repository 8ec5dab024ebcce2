/* A document set: a folder or a zip, and the only way that documents reach files.
 *
 * A confined set refuses whatever lies outside its root, by any route. Paths inside a zip are written
 * as if it were a folder: /media/stick/guide.zip/index.html. */
#pragma once

#include "load/archive.h"
#include "load/location.h"
#include "load/names.h"

typedef struct {
    char root[LIMIT_URL_BYTES];
    char real_root[LIMIT_URL_BYTES]; /* with symbolic links resolved */
    bool is_confined, refuses_all;
    Archive *archive;
} DocumentSet;

/* `root` is absolute. Returns NULL, or the cause of the failure, and then leaves `set` alone. */
const char *set_open(DocumentSet *set, Slice root, bool is_confined);
void set_close(DocumentSet *set);
/* Leaves a set that has nothing in it, for when the real one could not be opened. */
void set_refuse_all(DocumentSet *set, Slice root);

/* Resolves a reference in the file at `base`, then does as set_find. */
LoadStatus set_follow(const DocumentSet *set, Slice base, Slice reference, Location *location,
                      FileInfo *info);
/* Finds the file as its author's machine would have, and corrects the spelling in `path` to match. */
LoadStatus set_find(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info);
/* If the folder at `path` has an index page, changes `path` to it. */
bool set_find_index(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info);

/* These take paths that set_find has passed. */
LoadStatus set_read(const DocumentSet *set, const char *path, char *buffer, size_t capacity, size_t *length);

/* Whether file_read can read it too, as another thread may. */
static inline bool set_is_plain_file(const DocumentSet *set, const char *path) {
    return !set->archive && path[0] == '/';
}

typedef struct {
    Slice name;
    FileInfo info;
} SetEntry;

/* A folder's entries in natural order, without litter or anything outside the set. Takes from `arena`. */
size_t set_list(const DocumentSet *set, const char *path, Arena *arena, SetEntry **entries);
