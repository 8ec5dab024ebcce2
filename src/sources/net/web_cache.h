/* The cache on disk: a file for each URL, with the content first and its description after it. A file is
 * written under another name, flushed and then renamed, so a power cut leaves the old one or the new. */
#pragma once

#include "sources/net/web_download.h"
#include "sources/sets/set.h"

typedef struct {
    uint64_t size, checksum;
    int64_t fetched, lifetime; /* milliseconds */
    Labels labels;
    char tag[256], modified[64]; /* the ETag and Last-Modified headers */
    char redirect[LIMIT_URL_BYTES];
    uint64_t
        source;  /* of a zip that came through a redirect: the checksum of its URL there, without the query */
    bool is_zip; /* of documents, by its content */
} Description;

/* FNV-1a, which is part of the format. */
uint64_t web_cache_checksum(Slice bytes);
uint64_t web_cache_add_to_checksum(uint64_t sum, Slice bytes);

/* `stated` is empty for the user's. The result is empty if there is none. */
void web_cache_choose_folder(char folder[LIMIT_URL_BYTES], const char *stated);
void web_cache_path(const char *folder, const char *url, char path[LIMIT_URL_BYTES]);

/* False if the file is missing, damaged, of another format or for another URL. */
bool web_cache_describe(const char *path, const char *url, Description *description);

/* The content is `download`'s if that is open. Returns 0 or an errno. */
int web_cache_store(const char *folder, const char *url, const Description *description, const char *content,
                    const Download *download);

typedef struct {
    uint64_t most_bytes;  /* that the copies may take. Those in use go last. */
    uint64_t freed_bytes; /* that are to go in any case, but of none that is in use */
    bool (*is_in_use)(void *context, uint64_t url_checksum);
    void *context;
} Trim;

/* Removes the files written longest ago, and what interrupted writes have left. */
void web_cache_trim(const char *folder, Trim trim);

/* The name of a data source's last readable copy. No URL that is fetched has a fragment. */
#define VALIDATED_NAME "%.2000s#vouched"
