/* The page pipeline: bytes, tree, styles, layout, display list. A page lives in the engine's page memory,
 * so there is one at a time, and leaving it is one reset.
 *
 *   page.c           reading, parsing and laying out
 *   page_sheets.c    finding its style sheets
 *   page_pictures.c  finding and decoding its pictures
 *   own_pages.c      the pages that Placard writes itself */
#pragma once

#include "browser/engine.h"
#include "layout/layout.h"
#include "markup/builder.h"
#include "paint/painter.h"

/* A file that the page was made from, or looked for in vain. */
typedef struct {
    const char *path;
    uint64_t version; /* 0 if it was missing */
    Size size;        /* of a picture; zero if it cannot be shown */
    uint64_t bytes;
} PageFile;

/* The first error, kept to be shown after the page's memory is gone. */
typedef struct {
    bool is_set;
    char file[LIMIT_URL_BYTES], cause[512], excerpt[128];
    unsigned line, column;
    size_t excerpt_offset;
} Fault;

typedef struct Page Page;
struct Page {
    /* The owner sets these. */
    Engine *engine;
    Size viewport;
    float zoom;
    bool reads_text_as_markup;
    bool (*is_visited)(void *owner, const char *path);
    /* Writes the markup of a "placard:" page; false if there is none such. May be NULL. */
    bool (*write_own)(void *owner, Page *page, Writer *out);
    void *owner;

    Location location;
    Fault fault;
    Diagnostics diagnostics;
    Ledger ledger, layout_ledger;
    Arena memory, scratch, layout_memory;
    Source source;
    Syntax syntax;
    bool is_own, is_ready;
    Tree tree;
    RuleTable rules;
    Cascade cascade;
    Measurer measurer;
    Layout layout;
    DisplayList list;
    Pool files;
    Arena file_names;
    Map picture_ids;
    char title[256];
};

typedef enum { EXTENT_FIRST_SCREEN, EXTENT_WHOLE } PageExtent;

/* Checks that `location` is something to show, and turns a folder into its index page and a sheet into
 * its document. The current page is left alone, so a link that fails can keep it. */
LoadStatus page_locate(Page *page, Location *location);

/* Replaces the page. False when it shows an error page instead, and then `fault` says why. */
bool page_load(Page *page, const Location *location, PageExtent extent);
/* Shows the error page for something that page_locate refused. */
void page_show_failure(Page *page, const Location *location, const char *cause);
/* Lays the page out again, keeping its tree and styles. */
void page_lay_out(Page *page, PageExtent extent);

/* The first steps of page_load, for the commands that need no layout. Each is false after an error. */
void page_reset(Page *page, const Location *location);
bool page_read(Page *page, const Location *location);
bool page_parse(Page *page, const Grammar *html_grammar, bool keeps_stray_tags, unsigned memory_percent);
bool page_attach_sheets(Page *page);

/* What ran out of memory, or NULL. */
const char *page_shortage(const Page *page);
void page_describe_shortage(const Page *page, Writer *out);
Painter page_painter(Page *page);
/* Whether any file that the page came from has changed, come or gone. */
bool page_is_stale(const Page *page);

/* While one of Placard's own pages is being written: memory that its markup does not reach. */
Arena page_spare_memory(Page *page);
/* For the page's own files. Returns NULL when there is no room. */
PageFile *page_add_file(Page *page, const char *path, const FileInfo *info);
PictureId page_find_picture(void *page, Slice base, Slice url, Size *size);
Picture page_picture(void *page, PictureId id, Size shown);
/* The size of a picture that set_find has passed; NULL, or the cause why it cannot be shown. */
const char *page_measure_picture(Page *page, const char *path, const FileInfo *info, Size *size);
