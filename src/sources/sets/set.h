/* A document set: a folder, a zip or a server, and the only way that documents reach files.
 *
 * Each kind of set is a table of operations in a file of its own, and no caller asks which kind it has.
 * A confined set refuses whatever lies outside its root, by any route. Paths inside a zip are written
 * as if it were a folder: /media/stick/guide.zip/index.html. */
#pragma once

#include "sources/sets/files.h"
#include "sources/sets/location.h"
#include "sources/sets/names.h"
#include "sources/sets/spellings.h"

typedef struct DocumentSet DocumentSet;

/* Paths are absolute, and spelt exactly. */
typedef struct {
    LoadStatus (*info)(const DocumentSet *set, const char *path, FileInfo *info);
    LoadStatus (*read)(const DocumentSet *set, const char *path, char *buffer, size_t capacity,
                       size_t *length);
    /* NULL if its files cannot be listed. */
    LoadStatus (*list)(const DocumentSet *set, const char *path, NameVisitor visit, void *context);
    /* A descriptor of the file itself, or -1. NULL if its files are none of the system's. */
    int (*open)(const DocumentSet *set, const char *path);
    /* Where it lies inside another. May be NULL. */
    FileSpan (*open_span)(const DocumentSet *set, const char *path);
    /* Replaces `set->handle`, which is a copy of another set's, by one of its own. NULL if it can be shared.
     */
    bool (*duplicate)(DocumentSet *set);
    /* Whether it would be other files now, were it opened again. NULL if its files are always read afresh. */
    bool (*is_outdated)(const DocumentSet *set);
    /* Reads its names again, in the code page of `set->language`. NULL if they are never in one. */
    void (*rename)(DocumentSet *set);
    /* May be NULL. */
    void (*close)(DocumentSet *set);
} SetOperations;

/* What a server says of a file. */
typedef struct {
    char type[256], links[1024], refresh[512]; /* the Content-Type, Link and Refresh headers */
    char file_name[256];                       /* from Content-Disposition */
    char fragment[256];                        /* that its redirect leads to */
    char refused[256];                         /* the origin of a redirect that was not allowed */
    bool is_private;                           /* nothing that is made from it may reach the disk */
} Labels;

/* How any set reaches the URLs that it is allowed. */
typedef struct {
    /* Follows redirects, and changes `url` to where they lead. */
    LoadStatus (*find)(void *context, char url[LIMIT_URL_BYTES], FileInfo *info);
    LoadStatus (*read)(void *context, const char *url, char *buffer, size_t capacity, size_t *length);
    void (*labels)(void *context, const char *url, Labels *labels);
    int (*open_frame)(void *context, const char *url); /* of a camera; else -1 */
    int (*open_copy)(void *context, const char *url);  /* it may go on past the content */
    void *context;                                     /* NULL while no address may be reached */
} Servers;

struct DocumentSet {
    const SetOperations *operations; /* NULL until it is opened */
    void *handle;                    /* the kind's own */
    uint64_t version;                /* of what it was opened from */
    char root[LIMIT_URL_BYTES];
    char real_root[LIMIT_URL_BYTES]; /* with symbolic links resolved; empty unless it is on a disk */
    char url[LIMIT_URL_BYTES];       /* where it was downloaded from, or empty */
    bool is_confined;
    Spellings *spellings; /* may be given to a copy that is about to be asked for many names */
    /* These two stay when another set is opened. */
    Servers servers;
    char language[40];
};

/* Closes `set`, and puts `opened` in its place. */
void set_replace(DocumentSet *set, const DocumentSet *opened);
/* A second handle on the files of `other`, for another thread. False if it has none that can be listed. */
bool set_duplicate(DocumentSet *set, const DocumentSet *other);
void set_close(DocumentSet *set);
void set_use_language(DocumentSet *set, const char *language);

static inline bool set_can_list(const DocumentSet *set) {
    return set->operations->list;
}
/* Whether inotify can hear of its changes. */
static inline bool set_is_on_disk(const DocumentSet *set) {
    return set->root[0] == '/' && !set->url[0];
}
static inline bool set_is_outdated(const DocumentSet *set) {
    return set->operations->is_outdated && set->operations->is_outdated(set);
}

/* As location_write, but a page of a downloaded set has that one's URL before its name. */
void set_write_location(const DocumentSet *set, const Location *location, Writer *out);

/* Resolves a reference in the file at `base`, then does as set_find. */
LoadStatus set_follow(const DocumentSet *set, Slice base, Slice reference, Location *location,
                      FileInfo *info);
/* The same, but a URL is only resolved, and not asked for. */
LoadStatus set_aim(const DocumentSet *set, Slice base, Slice reference, Location *location, FileInfo *info);

/* Finds the file as its author's machine would have, and corrects the spelling in `path` to match. */
LoadStatus set_find(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info);
/* The first of the space-separated `names` that is a file in `folder`. `path` is left alone without one. */
bool set_find_first(const DocumentSet *set, Slice folder, const char *names, char path[LIMIT_URL_BYTES],
                    FileInfo *info);
/* If the folder at `path` has an index page, changes `path` to it. */
bool set_find_index(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info);

/* Why a folder cannot be listed, if it cannot. */
LoadStatus set_folder_status(const DocumentSet *set, const char *path);
/* Whether a folder only holds the pictures of a saved page beside it. */
bool set_is_companion(const DocumentSet *set, const char *folder);

/* These take paths that set_find has passed. */
LoadStatus set_read(const DocumentSet *set, const char *path, char *buffer, size_t capacity, size_t *length);
/* The caller's descriptor of the file, or -1 if it can only be had through set_read. */
int set_open_file(const DocumentSet *set, const char *path);
/* Without a descriptor if it can only be had through set_read. */
FileSpan set_open_span(const DocumentSet *set, const char *path);
/* Empty for a file that no server sent. */
Labels set_labels(const DocumentSet *set, const char *path);

/* As load_status_text, with whatever more is known of this file's failure. */
LoadFault set_describe(const DocumentSet *set, const char *path, LoadStatus status);
/* What the file is called: by its server if that says, and never with a query. */
Slice set_file_name(const DocumentSet *set, const char *path, char buffer[sizeof((Labels){0}.file_name)]);

/* The same set, reaching nothing outside its root. It shares the handle. */
static inline DocumentSet set_confined(const DocumentSet *set) {
    DocumentSet confined = *set;
    confined.is_confined = true;
    return confined;
}

typedef struct {
    Slice name;
    FileInfo info;
} SetEntry;

/* A folder's entries in natural order, without litter or anything outside the set. Takes from `arena`. */
size_t set_list(const DocumentSet *set, const char *path, Arena *arena, SetEntry **entries);

/* From then on, no set reaches a .csv file in that folder by any route. Call it before there are threads. */
void set_hide_tables_in(const char *folder);
