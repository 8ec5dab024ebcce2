/* The page pipeline: bytes, tree, styles, layout, display list. A page lives in the engine's page memory,
 * so there is one at a time, and leaving it is one reset.
 *
 *   page.c            reading, parsing and laying out
 *   page_types.c      what a location holds
 *   page_files.c      the files that it is made from
 *   page_frames.c     the documents in its frames
 *   page_scrolls.c    its inner scrolling areas
 *   page_parts.c      the parts of a multipart document
 *   page_rehearsal.c  asking a server for them all beforehand
 *   page_fonts.c      its own fonts
 *   page_sheets.c     finding its style sheets
 *   page_pictures.c   finding and decoding its pictures
 *   own_pages.c       the pages that Placard writes itself */
#pragma once

#include "browser/engine.h"
#include "layout/layout.h"
#include "load/mime.h"
#include "markup/builder.h"
#include "paint/painter.h"

/* A file that the page was made from, or looked for in vain. */
typedef struct {
    const char *path;
    uint64_t version; /* 0 if it was missing */
    uint64_t bytes;
    Slice inside; /* its content, if that is in the page: a data: URL, or a part of a multipart document */
    bool is_data_url;
    /* Of a picture. */
    NaturalSize size; /* zero if it cannot be shown */
    bool is_drawing;
    uint32_t frame;
    uint32_t arrived_in; /* one more than the scene in which its pixels last came */
} PageFile;

/* A picture that was left unpainted until it has been decoded. */
typedef struct {
    PictureId id;
    PictureRequest request;
} PictureWish;

typedef struct {
    PictureId id;
    int delay;
    int64_t due; /* 0 until the browser has timed it */
} Animation;

/* The first error, kept to be shown after the page's memory is gone. */
typedef struct {
    bool is_set;
    char file[LIMIT_URL_BYTES], cause[512], excerpt[128];
    unsigned line, column;
    size_t excerpt_offset;
} Fault;

typedef struct {
    uint64_t key;
    Point scroll;
} KeptScroll;

typedef struct Page Page;
struct Page {
    /* The owner sets these. */
    Engine *engine;
    Size viewport;
    float zoom;
    bool reads_text_as_markup;
    bool defers_decoding;  /* then the owner grants the `wishes` */
    uint32_t scene_number; /* changes whenever other pictures may have come into view */
    bool (*is_visited)(void *owner, const char *path);
    /* Writes the markup of a "placard:" page; false if there is none such. May be NULL. */
    bool (*write_own)(void *owner, Page *page, Writer *out);
    void *owner;
    KeptScroll kept[32]; /* of the areas last scrolled; the owner forgets them by zeroing the count */
    size_t kept_count;
    char *rehearsal_memory; /* NULL for a page that is shown */

    Location location;
    Fault fault;
    LoadStatus failure; /* of a document from a server */
    bool lacks_sheet;   /* one is still on its way */
    Diagnostics diagnostics;
    Ledger ledger, layout_ledger;
    Arena memory, scratch; /* layout has whatever `memory` leaves free */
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
    Map picture_ids, part_ids;
    Pool parts;
    uint32_t main_part;
    Slice last_data_url;
    PictureWish wishes[256];
    Animation animations[LIMIT_ANIMATIONS];
    size_t wish_count, animation_count;
    bool has_lost_picture; /* one turned out to be damaged, so its text needs a place */
    char title[256];
};

typedef enum { EXTENT_FIRST_SCREEN, EXTENT_WHOLE } PageExtent;

/* Checks that `location` is something to show, and turns a folder into its index page and a sheet into
 * its document. The current page is left alone, so a link that fails can keep it. */
LoadStatus page_locate(Page *page, Location *location);
/* Its server or its extension decides what a file is, and failing those its first bytes. */
FileType page_type_of(Page *page, const char *path);

/* Replaces the page. False when it shows an error page instead, and then `fault` says why. */
bool page_load(Page *page, const Location *location, PageExtent extent);
/* Shows the error page for something that page_locate refused. */
void page_show_failure(Page *page, const Location *location, const char *cause);
void page_show_status(Page *page, const Location *location, LoadStatus status);

/* What its relative addresses start from. */
static inline Slice page_base(const Page *page) {
    return page->is_ready ? names_text(&page->tree.names, page->rules.frames[0].url)
                          : slice_of(page->location.path);
}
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

/* Whether a file that it went without is still on its way; and whether one has come, with the document
 * unchanged. */
bool page_awaits_files(const Page *page);
bool page_has_gained(const Page *page);

/* Has its files from servers written to the cache. */
void page_keep_files(const Page *page, bool replaces);

/* Asks for all that the page at `location` would need in place of `shown`, and says what is still on its way,
 * or else whether the server has failed to send a file that `shown` does not lack too. */
typedef enum { AWAITS_TEXT, AWAITS_PICTURES, AWAITS_RETRY, AWAITS_NOTHING } PageWait;
PageWait page_rehearse(const Page *shown, const Location *location);
Measurer page_guessing_measurer(Page *page, Measurer real);
void page_ask_for_fonts(Page *page, const FontRequest *request);

/* Backgrounds are otherwise looked for only when they are painted. */
void page_find_backgrounds(Page *page);

/* Reads a multipart document, and makes its main part the page's source. Returns NULL, or what is wrong. */
const char *page_split_parts(Page *page, Slice content_type, size_t size, FileType *type);
void page_read_part(Page *page, const MimePart *part, const char *name, Source *source);

/* These give a part's name as the location's path. A loose sheet is one that no other part mentions. */
bool page_find_part(const Page *page, Slice base, Slice url, Location *location);
bool page_next_loose_sheet(const Page *page, uint32_t *index, Location *location);
const MimePart *page_part_named(const Page *page, Slice name);

/* While one of Placard's own pages is being written: memory that its markup does not reach. */
Arena page_spare_memory(Page *page);
/* For the page's own files. Returns NULL when there is no room. */
PageFile *page_add_file(Page *page, const char *path, const FileInfo *info);
static inline PageFile page_file_of(const char *path, const FileInfo *info) {
    return (PageFile){.path = path, .version = info ? info->version : 0, .bytes = info ? info->size : 0};
}
static inline PageFile *page_file(const Page *page, PictureId id) {
    return POOL_AT(&page->files, PageFile, id - 1);
}
static inline uint64_t page_file_key(const PageFile *file) {
    return hash_mix(slice_hash(slice_of(file->path)), file->version);
}
/* set_follow, which also finds the page's own parts and takes a data: URL. That must last as long as the page
 * does. */
LoadStatus page_follow(Page *page, Slice base, Slice url, Location *location, FileInfo *info);
/* Up to `most` bytes from its start, outside the budget until they are released. */
Slice page_file_read(const Page *page, const PageFile *file, size_t most);
/* Why it cannot be read, if it cannot. */
LoadStatus page_file_status(const Page *page, const PageFile *file);
void page_file_release(const PageFile *file, Slice bytes);

/* Reads the documents of the frames that the last layout found empty, which spoils that. Returns whether it
 * did. */
bool page_load_frames(Page *page);
void page_attach_frame_sheets(Page *page);
const Frame *page_frame_in(const Page *page, NodeId owner);

/* Where a link's document is to be shown. */
const Frame *page_target_frame(Page *page, NodeId link);

/* Makes `whole` the page with `target` in that frame. False when that is too long. */
bool page_send_frame(Page *page, const Frame *frame, const Location *target, Location *whole);

uint64_t page_scroller_key(Page *page, const Plane *plane);
void page_restore_scrolls(Page *page);

/* Both return whether anything moved. The second scrolls the areas around a rectangle of the plane until it
 * is seen. */
typedef enum { REVEAL_ANYWHERE, REVEAL_AT_TOP } RevealPlace;
bool page_scroll_plane(Page *page, PlaneId id, Point scroll);
bool page_reveal(Page *page, PlaneId id, Rect rect, RevealPlace place);

void page_declare_fonts(Page *page);

PictureId page_find_picture(void *page, Slice base, Slice url, NaturalSize *size);
Picture page_picture(void *page, PictureId id, Size shown);
PictureRequest page_picture_request(const Page *page, const PageFile *file, Size shown);
/* Sets the size of a picture that set_find has passed. Returns NULL, or why it cannot be shown. */
const char *page_measure_picture(const Page *page, PageFile *file);
