/* A document set: a folder, a zip or a server, and the only way that documents reach files.
 *
 * A confined set refuses whatever lies outside its root, by any route. Paths inside a zip are written
 * as if it were a folder: /media/stick/guide.zip/index.html. */
#pragma once

#include "load/archive.h"
#include "load/location.h"
#include "load/names.h"
#include "load/web.h"

typedef struct {
    char root[LIMIT_URL_BYTES];
    char real_root[LIMIT_URL_BYTES]; /* with symbolic links resolved */
    bool is_confined, refuses_all;
    Archive *archive;
    Web *web; /* NULL unless some address may be reached; it stays when another set is opened */
    char
        url[LIMIT_URL_BYTES]; /* of a zip on a server, which shows under a root of its own once it has come */
    uint64_t download_version;
} DocumentSet;

/* `root` is absolute. Returns NULL, or the cause of the failure, and then leaves `set` alone. */
const char *set_open(DocumentSet *set, Slice root, bool is_confined);
/* A server, from which no local file can be reached; or a zip on it, as far as there is a copy. */
void set_open_web(DocumentSet *set, const char *url);

/* A second handle on the files of `other`, for another thread. False if it has none that can be listed. */
bool set_open_again(DocumentSet *set, const DocumentSet *other);

void set_close(DocumentSet *set);

static inline bool set_is_server(const DocumentSet *set) {
    return url_is_web(slice_of(set->root));
}

/* As location_write, but a page in a downloaded zip has that one's URL before its name. */
void set_write_location(const DocumentSet *set, const Location *location, Writer *out);
/* Leaves a set that has nothing in it, for when the real one could not be opened. */
void set_refuse_all(DocumentSet *set, Slice root);

/* Resolves a reference in the file at `base`, then does as set_find. */
LoadStatus set_follow(const DocumentSet *set, Slice base, Slice reference, Location *location,
                      FileInfo *info);
/* The same, but a URL is only resolved, and not asked for. */
LoadStatus set_aim(const DocumentSet *set, Slice base, Slice reference, Location *location, FileInfo *info);

/* Finds the file as its author's machine would have, and corrects the spelling in `path` to match. */
LoadStatus set_find(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info);
/* If the folder at `path` has an index page, changes `path` to it. */
bool set_find_index(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info);

/* These take paths that set_find has passed. */
LoadStatus set_read(const DocumentSet *set, const char *path, char *buffer, size_t capacity, size_t *length);

/* Empty for a file that no server sent. */
WebLabels set_labels(const DocumentSet *set, const char *path);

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
