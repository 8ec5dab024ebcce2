/* One document: its source, tree, styles, boxes and display list, in memory of its own. The page that a
 * visitor reads is one, and so are the next slide, each zone, a thumbnail and the toolbar. pipeline.h fills
 * it, edits.h changes it, and leaving it is one reset. */
#pragma once

#include "document/formats/formats.h"
#include "document/page/canvases.h"
#include "document/page/fonts.h"
#include "document/page/messages.h"
#include "document/page/recordings.h"
#include "document/page/room.h"
#include "document/page/templates.h"
#include "document/page/visitor.h"
#include "engine/layout/motion.h"
#include "graphics/paint/brush.h"

typedef enum {
    PAGE_MAIN,
    PAGE_IN_ZONE,
    PAGE_THUMBNAIL,
    PAGE_OF_UI,
    PAGE_SEARCHED, /* it is only styled, by another thread, and asks no helper */
} PageRole;

/* What a document is built for. */
typedef struct {
    Size viewport;
    float zoom;
    PictureLook look;
    bool is_editable; /* even without data */
    /* For the commands that show a document's insides. */
    bool reads_text_as_markup, keeps_template;
    Writer *data_out;
} PageSetup;

/* What a page asks of the browser. Each may be NULL. */
typedef struct {
    bool (*is_visited)(void *context, const char *path);
    /* Writes the markup of a "placard:" page; false if there is none such. */
    bool (*write_own)(void *context, Page *page, Writer *out);
    void *context;
} PageOwner;

enum { GROWING_POOLS = 8 };

/* What has come of its scripts. It outlasts a rebuild. */
typedef struct {
    uint64_t load;   /* another for each load that has scripts to run; else 0 */
    bool is_refused; /* the next load is to run none */
    bool is_missed;  /* it has some, and the package that runs them is not installed */
    bool has_noscript;
    bool is_restarted;    /* and not asked for by anybody */
    bool has_failed;      /* and there is nothing to see */
    CanvasCopy *canvases; /* they belong to whoever runs the scripts */
    char complaint[240];  /* why there is nothing to see */
} PageScripts;

struct Page {
    Engine *engine;
    Page *next; /* of those that are open */
    PageRole role;

    /* Its owner sets these, and they outlast a reset. */
    PageSetup setup;
    PageOwner owner;
    Visitor *visitor; /* may be NULL */
    Page *host;       /* in whose zone it shows, or NULL */
    bool is_draft;    /* it is built ahead, and may never be shown */

    uint64_t serial;  /* another after each reset */
    uint64_t layouts; /* counts them */
    Location location;
    PageMemory memory;
    Fault fault;
    Messages messages;
    Diagnostics diagnostics;
    Asker asker;

    PageFiles files;
    PageFonts fonts;
    PagePictures pictures;
    PageRecordings recordings;
    PageData data;
    PageScripts scripts;

    Markup markup;
    Tree tree;
    RuleTable rules;
    Cascade cascade;
    bool is_ready; /* it has all of the above */
    size_t room_when_built[GROWING_POOLS];
    char title[256];

    Measurer measurer;
    Motion motion;
    Layout layout;
    DisplayList list;
    Fonts font_table; /* last, since it is large and mostly untouched */
};

/* It is empty. NULL if there is no memory. */
Page *page_open(Engine *engine, PageRole role);
/* `page` may be NULL. */
void page_close(Page *page);
/* Leaves it empty, at `location`. */
void page_reset(Page *page, const Location *location, Room room);
/* Call when it has been shown, and something else comes in its place. */
void page_leave(Page *page);
/* It is a draft no longer. `visitor` may be NULL. */
void page_take_stage(Page *page, Visitor *visitor);

/* Visits the page, and those in its zones. */
#define FOR_EACH_PART(page, part) \
    for (Page *part = (page)->engine->pages; part; part = part->next) \
        if (page_is_within(part, page))
bool page_is_within(const Page *part, const Page *page);

/* What its relative addresses start from. */
static inline Slice page_base(const Page *page) {
    if (!page->is_ready)
        return slice_of(page->location.path);
    return names_text(&page->tree.names, page->rules.frames[0].url);
}
static inline Reader page_reader(const Page *page) {
    return engine_reader(page->engine, &page->diagnostics);
}
static inline Helpers page_helpers(Page *page) {
    return page->role == PAGE_SEARCHED ? (Helpers){0} : engine_helpers(page->engine, &page->asker);
}
/* New content then waits. Data does not, since a choice that has gone must not be sent. */
static inline bool page_is_being_filled_in(const Page *page) {
    return page->visitor && page->visitor->changes.is_filling_in;
}
static inline Marks *page_marks(Page *page) {
    return &page->cascade.matcher.marks;
}
Painter page_painter(Page *page);

/* Its own document, or that of the frame which holds the node. */
DocumentSpan page_document_of(const Page *page, NodeId node);
/* Gives a document that has just been read what the visitor had changed in it. */
void page_restore_changes(Page *page, NodeId document);
/* Puts what the visitor has changed where that finds it. */
void page_save_changes(Page *page);

/* While one of Placard's own pages is being written: memory that its markup does not reach. */
Arena page_spare_memory(Page *page);

static inline const Viewer *page_viewer(const Page *page) {
    return page->markup.viewer ? page->markup.viewer : format_viewer(NULL);
}
static inline const Viewing *page_viewing(const Page *page) {
    return &page->markup.viewing;
}
/* The name of the element that its fragment leads to. */
static inline Slice page_anchor(const Page *page) {
    return page_viewing(page)->anchor.data ? page_viewing(page)->anchor : slice_of(page->location.fragment);
}
static inline bool page_has_parts(const Page *page) {
    return page_viewer(page)->paging == PAGING_PARTS;
}
/* Whether it is one picture on black, as a slide of a deck is too. */
static inline bool page_is_picture(const Page *page) {
    return page_viewing(page)->place.width;
}
/* Whether it zooms by being magnified, and yet is many pictures below each other. */
static inline bool page_is_column(const Page *page) {
    return page_viewing(page)->usual_scale > 0 && !page_is_picture(page);
}
/* Of a page that is a video or a sound by itself; else NULL. */
static inline Player *page_own_player(const Page *page) {
    return page_viewer(page)->plays && page->recordings.count ? page->recordings.list[0].player : NULL;
}

/* Of a picture by itself, the first file is the document, and the second the same again as its one picture.
 */
enum { PAGE_OWN_PICTURE = 2 };
/* Of such a page, once it is laid out; else NULL. */
PageFile *page_own_picture(const Page *page);
/* Whether it is one whose picture has turned out not to be showable. */
bool page_has_lost_its_picture(const Page *page);
/* The same, or it is an error page. One whose server is still being asked has not failed. */
bool page_has_failed(const Page *page);

/* What ran out of memory, or NULL. */
const char *page_shortage(const Page *page);
/* Reports that, and gives the same words in `out`. */
void page_report_shortage(const Page *page, Writer *out);
