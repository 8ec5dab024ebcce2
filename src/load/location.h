/* Locations: URLs taken apart. Resolving one is only work on text, and touches no file. */
#pragma once

#include "base/limits.h"
#include "load/url.h"

typedef enum {
    SCHEME_FILE,
    SCHEME_WEB,   /* `path` holds the URL, with its query, as url.h spells it */
    SCHEME_OWN,   /* "placard:back" and the like; `path` holds the word */
    SCHEME_OTHER, /* `path` holds the whole URL */
} Scheme;

typedef struct {
    Scheme scheme;
    char path[LIMIT_URL_BYTES];       /* absolute, decoded, without "." or ".." */
    char query[256], fragment[256];   /* the fragment is decoded */
    char sheet[LIMIT_URL_BYTES / 2];  /* the path of a style sheet that the link asked for */
    char frames[LIMIT_URL_BYTES / 2]; /* where links have sent the page's frames */
} Location;

static inline bool location_is_document(const Location *location) {
    return location->scheme <= SCHEME_WEB;
}

/* `base` is the path or URL of the referring file, and no URL leads to a path. `root` is what a leading "/"
 * stands for. Backslashes count as slashes. False when the result is too long. */
bool location_resolve(Location *location, Slice base, Slice root, Slice reference);
/* A command-line argument: a URL, or a path taken literally from the working directory. */
bool location_from_argument(Location *location, const char *argument);
bool location_is_same_document(const Location *a, const Location *b);
void location_write(const Location *location, Writer *out);

void url_write_encoded(Slice text, Writer *out);
void url_write_decoded(Slice text, Writer *out);

/* Without the last slash. */
Slice path_folder(Slice path);
Slice path_name(Slice path);
/* Without the dot. */
Slice path_extension(Slice path);
/* Whether `path` is `folder` or lies below it. */
bool path_is_within(Slice path, Slice folder);
/* Into a buffer of `capacity` bytes. False when it does not fit. */
bool path_join(char *buffer, size_t capacity, Slice folder, Slice name);
bool string_set(char *buffer, size_t capacity, Slice text);
