/* One page: its source, tree, styles, boxes and display list. It lives in the engine's page memory, so there
 * is one at a time, and leaving it is one reset. pipeline.h fills it. */
#pragma once

#include "base/loop.h"
#include "forms/changes.h"
#include "layout/layout.h"
#include "layout/motion.h"
#include "page/clips.h"
#include "page/engine.h"
#include "page/fault.h"
#include "page/fonts.h"
#include "page/pictures.h"
#include "page/room.h"
#include "page/rota.h"
#include "paint/painter.h"

typedef struct Page Page;

/* What a page asks of whoever shows it. Each may be NULL. */
typedef struct {
    bool (*is_visited)(void *context, const char *path);
    /* Writes the markup of a "placard:" page; false if there is none such. */
    bool (*write_own)(void *context, Page *page, Writer *out);
    void *context;
    /* The search index's memory is about to be lent. */
    void (*drop_search)(void *context);
} PageOwner;

struct Page {
    /* The owner sets these, and they outlast a reset. */
    Engine *engine;
    Size viewport;
    float zoom;
    PictureLook look;
    bool reads_text_as_markup, keeps_template;
    PageOwner owner;
    Changes changes;
    Fields fields;
    uint64_t visit;
    Rota rota;
    KeptMotion *kept_motion; /* while it is filled again; else NULL */
    Writer *data_out;        /* for `dump data`; else NULL */
    bool is_quiet;           /* it has said all that before */
    char *rehearsal_memory;  /* NULL for a page that is shown */

    Room room; /* that the next reset gives it */
    Location location;
    Fault fault;
    Diagnostics diagnostics;
    Ledger ledger, layout_ledger;
    Arena memory, scratch; /* layout has whatever `memory` leaves free */
    Arena list_memory;
    size_t list_bytes; /* the display list's part of `layout_ledger` */
    PageFiles files;
    PageFonts fonts;
    PagePictures pictures;
    PageClips clips;
    bool lacks_sheet; /* one is still on its way */
    struct {
        bool is_filled;  /* it has data or zones */
        int64_t due;     /* the Unix time at which it is to be filled again, or NEVER */
        int64_t refresh; /* how often its servers are to be asked, or NEVER */
    } data;
    Markup markup;
    Tree tree;
    DocumentSpan documents[1 + LIMIT_FRAMES];
    size_t document_count;
    RuleTable rules;
    Cascade cascade;
    bool is_ready; /* it has all of the above */
    Measurer measurer;
    Motion motion;
    int64_t marquees_started_at; /* one more than that time; 0 before */
    Layout layout;
    DisplayList list;
    char title[256];
};

/* Leaves it empty, at `location`. */
void page_reset(Page *page, const Location *location);

/* What its relative addresses start from. */
static inline Slice page_base(const Page *page) {
    if (!page->is_ready)
        return slice_of(page->location.path);
    return names_text(&page->tree.names, page->rules.frames[0].url);
}
static inline Reader page_reader(const Page *page) {
    return engine_reader(page->engine, &page->diagnostics);
}
/* A rehearsal asks no helper. */
static inline Pdfs *page_pdfs(const Page *page) {
    return page->rehearsal_memory ? NULL : &page->engine->pdfs;
}
static inline Clips *page_known_clips(const Page *page) {
    return page->rehearsal_memory ? NULL : &page->engine->players.cinema.clips;
}
/* Of a page that is a video or a sound by itself; else NULL. */
static inline Player *page_own_player(const Page *page) {
    return page->markup.is_clip && page->clips.count ? page->clips.list[0].player : NULL;
}
/* New content then waits. Data does not, since a choice that has gone must not be sent. */
static inline bool page_is_being_filled_in(const Page *page) {
    return page->changes.is_filling_in;
}
static inline Marks *page_marks(Page *page) {
    return &page->cascade.matcher.marks;
}
Painter page_painter(Page *page);

/* The nodes from `first` on are a document that has just been read. */
void page_add_document(Page *page, NodeId first, Slice address);
DocumentSpan page_document_of(const Page *page, NodeId node);
/* Puts what the visitor has changed where the next reading of the same documents finds it. */
void page_save_changes(Page *page);

/* While one of Placard's own pages is being written: memory that its markup does not reach. */
Arena page_spare_memory(Page *page);

/* Of a picture by itself, the first file is the document, and the second the same again as its one picture.
 */
enum { PAGE_OWN_PICTURE = 2 };

/* A page of a PDF that is shown as a slide counts too. */
static inline bool page_is_picture(const Page *page) {
    return page->markup.picture.natural.width;
}
/* Of such a page, once it is laid out; else NULL. */
PageFile *page_own_picture(const Page *page);
/* Whether it is one whose picture has turned out not to be showable. */
bool page_has_lost_its_picture(const Page *page);

/* What ran out of memory, or NULL. */
const char *page_shortage(const Page *page);
/* Reports that, and gives the same words in `out`. */
void page_report_shortage(const Page *page, Writer *out);
