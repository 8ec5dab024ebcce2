/* Locations: URLs taken apart. Resolving one is only work on text, and touches no file. */
#pragma once

#include "sources/sets/path.h"
#include "sources/sets/url.h"

/* In a fragment, what follows this is words to go to and mark, as browsers have it. */
#define SEARCH_HIT_PREFIX ":~:text="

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

static inline bool location_is_search(const Location *location) {
    return location->scheme == SCHEME_OWN && !strcmp(location->path, "search");
}

/* `base` is the path or URL of the referring file, and no URL leads to a path. `root` is what a leading "/"
 * stands for. Backslashes count as slashes. False when the result is too long. */
bool location_resolve(Location *location, Slice base, Slice root, Slice reference);
/* A command-line argument: a URL, or a path taken literally from the working directory. */
bool location_from_argument(Location *location, const char *argument);
Location location_of_file(Slice path);
bool location_is_same_document(const Location *a, const Location *b);
void location_write(const Location *location, Writer *out);
/* What a link to a file's path, or to a URL, says. */
enum { ENCODED_URL_BYTES = 3 * LIMIT_URL_BYTES };
Slice location_url(Slice path, char buffer[ENCODED_URL_BYTES]);

void url_write_encoded(Slice text, Writer *out);
void url_write_decoded(Slice text, Writer *out);
