/* The files that a page is made from, or looked for in vain, so that a change in any of them is noticed.
 * A data: URL counts as one, with a name made from its hash. The first is the document itself. */
#pragma once

#include "base/bitmap.h"
#include "base/measure.h"
#include "document/page/parts.h"
#include "sources/sets/content.h"

typedef struct {
    Content content;
    uint64_t version; /* 0 if it was missing */
    bool is_script;   /* so the page starts again when it changes */
    bool is_data;     /* it reaches the screen only through the page's elements */
    /* The rest is of a picture, and belongs to pictures.c. */
    const char *fault; /* why it cannot be shown, until that has been reported */
    NaturalSize size;  /* zero if it cannot be shown */
    uint32_t frame;
    uint32_t last_miss;    /* one more than its place among the misses, if it is still there */
    uint16_t arrived_in;   /* the round in which its pixels last came */
    uint8_t arrival_count; /* how often it had to come again in that round */
    Slice links;           /* inside a drawing; NULL data until they have been looked for */
    Bitmap code;           /* of a QR code, which needs no decoder */
    const Icon *icon;      /* nor does this */
    uint32_t canvas;       /* the element whose picture it is, or 0 */
    bool is_drawing;
    bool is_camera;    /* its `frame` counts the stream's */
    bool is_outdated;  /* the cache has an older frame of it */
    Size shown;        /* where it was last painted */
    bool is_document;  /* it is a PDF or a recording in an <object> or <embed>, and no picture */
    bool is_thumbnail; /* the file is a document, and the picture its first screen */
} PageFile;

typedef struct {
    const DocumentSet *set;
    Pool records;
    Arena names;
    Parts parts;
    Slice last_data_url;
    bool awaits_sheet; /* one is still on its way */
} PageFiles;

/* Takes all of `memory`. */
void page_files_reset(PageFiles *files, const DocumentSet *set, Arena memory);

/* `id` counts from 1. */
static inline PageFile *page_file(const PageFiles *files, uint32_t id) {
    return POOL_AT(&files->records, PageFile, id - 1);
}
static inline uint64_t page_file_key(const PageFile *file) {
    return hash_mix(slice_hash(slice_of(file->content.path)), file->version);
}

/* set_follow, which also finds the page's own parts and takes a data: URL. That must last as long as the page
 * does. */
LoadStatus page_files_follow(PageFiles *files, Slice base, Slice url, Location *location, FileInfo *info);
/* `info` is NULL for a file that is missing. Returns NULL when there is no room. */
PageFile *page_files_add(PageFiles *files, const char *path, const FileInfo *info);
/* The same for one that is data, and is added only once however often the page is filled. Returns its id, or
 * 0. */
uint32_t page_files_add_data(PageFiles *files, const char *path, const FileInfo *info);
/* Adds it once. `info` is NULL for one that is missing. */
void page_files_note_script(PageFiles *files, const char *path, const FileInfo *info);

/* Takes note of the data as it is now. */
void page_files_take_data(PageFiles *files);
/* Finds the file as set_find does, and adds it whether it is there or not. */
LoadStatus page_files_find(PageFiles *files, char path[LIMIT_URL_BYTES], FileInfo *info);

/* As set_describe, in text that lasts as long as the page. */
const char *page_files_describe(PageFiles *files, const char *path, LoadStatus status);

/* Which of them have changed, come or gone, as bits. */
typedef enum { STALE_NOTHING, STALE_DATA, STALE_CONTENT } Staleness;
Staleness page_files_staleness(const PageFiles *files);
static inline bool page_files_are_stale(const PageFiles *files) {
    return page_files_staleness(files) != STALE_NOTHING;
}
/* Whether one that the page went without is still on its way. */
bool page_files_are_awaited(const PageFiles *files);
/* Whether one that it went without has come, with the document unchanged. */
bool page_files_have_grown(const PageFiles *files);
bool page_files_use_servers(const PageFiles *files);
bool page_files_include(const PageFiles *files, uint64_t file_key);
bool page_files_went_without(const PageFiles *files, const char *path);

bool page_files_have_path(const PageFiles *files, const char *path);

/* Whether the document itself or one of its scripts has changed, and not only what it shows. */
bool page_files_have_new_program(const PageFiles *files);
