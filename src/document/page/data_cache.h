/* The values of the data sources in use, so that a clock's tick reads no calendar again. Together they take
 * at most as much memory as a page may, beside the budget. */
#pragma once

#include "sources/data/sources.h"
#include "sources/sets/source.h"

typedef struct {
    uint64_t key; /* 0 while the place is free */
    void *memory;
    size_t bytes;
    Datum *value; /* NULL if it could not be read */
    char cause[sizeof((Intake){0}.cause)];
    int64_t read_at, good_until; /* Unix time, in seconds */
    uint32_t used_in;
    const void *user; /* the last document that has had it, while that is the same */
} DataEntry;

/* The owner sets the first, and leaves the rest zero. */
typedef struct {
    size_t most_bytes;
    Locale locale;
    uint32_t page;
    const void *user;
    DataEntry *entries; /* NULL until there is one */
} DataCache;

typedef struct {
    const char *path; /* one that set_find has passed */
    FileInfo info;
    Slice sheet;
    int days;
    bool wants_cells;
    int64_t now;
} DataRequest;

/* Faults are reported when the file is read, and not each time that it is asked for. The entry lasts until
 * data_cache_begin_page. Never NULL. */
const DataEntry *data_cache_get(DataCache *cache, const Reader *reader, const DataRequest *request);
/* `user` is about to be filled. What it had is freed the next time, unless it has been used again. */
void data_cache_begin_page(DataCache *cache, const void *user);
void data_cache_forget_user(DataCache *cache, const void *user);
void data_cache_close(DataCache *cache);
