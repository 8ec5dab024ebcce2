/* What all pages share: the memory budget, the caches, the fonts, the shipped assets and the document set. */
#pragma once

#include "document/formats/format.h"
#include "document/page/data_cache.h"
#include "engine/markup/grammar.h"
#include "graphics/paint/glyphs.h"
#include "media/pictures/pdfs.h"
#include "media/playback/players.h"
#include "platform/memory.h"
#include "platform/sequencer.h"
#include "sources/net/machine.h"
#include "sources/net/web.h"
#include "sources/net/web_visitor.h"
#include "sources/sets/source.h"
#include "sources/sets/translations.h"
#include "sources/sets/url.h"

typedef enum {
    ASSET_BROWSER_GRAMMAR,
    ASSET_STRICT_GRAMMAR,
    ASSET_GENERIC_GRAMMAR,
    ASSET_HTML_SHEET,
    ASSET_CONTROLS_SHEET,
    ASSET_QUIRKS_SHEET,
    ASSET_GENERIC_SHEET,
    ASSET_THEME_SHEET,
    ASSET_LIGHT_SHEET,
    ASSET_DARK_SHEET,
    ASSET_CONTRAST_SHEET,
    ASSET_FORCED_SHEET,
    ASSET_ENLARGED_SHEET,
    ASSET_PAGES_SHEET,
    ASSET_PAGES,
    ASSET_COUNT,
} Asset;

enum { THEME_NONE, THEME_LIGHT, THEME_DARK, THEME_CONTRAST };

typedef struct {
    size_t memory;
    size_t helper_memory, all_helpers_memory; /* 0 to follow the machine's */
    float gamma;
    int theme, screen_colors;
    bool delay_images, moves, is_kiosk, runs_scripts;
    bool is_in_step;
    Path style_dir, font_dir, user_style, language, keyboards, records_folder, spare_folder;
    char name[NAME_BYTES]; /* of the screen; or empty */
    WebOptions web;
} EngineOptions;

/* What one visitor has asked for. A zeroed one changes nothing. */
typedef struct {
    bool has_speech, explores, enlarges_text, forces_colors, reflows, is_still, is_low;
    char language[8];
} Aids;
#define ENLARGEMENT 1.5f

typedef struct Page Page;

/* Writes how the owner's page is reached and, for the welcome page, how to pair with it. `write` may be NULL.
 */
typedef struct {
    void (*write)(void *context, Writer *page_address, Writer *pairing_address, Writer *code);
    void *context;
} Inviter;

/* What only a kiosk knows. Each function may be NULL. */
typedef struct {
    bool (*leaves_out)(void *context, const char *path);
    void *context;
} Listing;

/* It is told of each document that is built besides the main one, since that may be what kills the process.
 */
typedef struct {
    bool (*enter)(void *context, const Location *location); /* false if it has done so too often */
    void (*leave)(void *context);
    void *context;
} CrashGuard;

typedef struct {
    EngineOptions options;
    Aids aids;
    int64_t now; /* Unix time in milliseconds, as whoever loads a page has last said */
    Diagnostics diagnostics;
    Path share; /* the folder that holds assets/ and styles/ */

    /* Its owner may set these. */
    bool (*has_slides)(const Reader *reader, const char *folder, bool is_sign);
    bool is_sign;            /* nobody can touch the screen */
    bool trusts_share_links; /* the set is its owner's, so those need no `allow` */
    Inviter invite;
    const char *values; /* for placard:values, a line each with a tab after its name; or NULL */
    Listing listing;
    CrashGuard guard;
    Callback drop_search; /* the index's memory is about to be lent */

    Ledger ledger;
    Arena lasting; /* what is read once at start; outside the budget */
    Arena caches, search_memory;
    Arena lendable;                           /* the pictures' cache and the search index, as one stretch */
    size_t borrowed;                          /* how much of its end they have given up */
    bool has_search_index, has_wide_pictures; /* one of them at most has `search_memory` */
    size_t page_bytes;                        /* the rest of the budget */
    Page *pages;                              /* that are open */
    uint64_t loads;                           /* counts the times that a page has been reset */
    uint64_t serial;                          /* for whatever needs a number of its own */

    Source assets[ASSET_COUNT], user_sheet;
    Grammar browser_grammar, generic_grammar;
    FontLibrary *fonts;
    GlyphCache glyphs;
    ThreadPool threads;
    HelperBudget helper_budget;
    Retries retries;
    HelperRules helper_rules;
    JobQueue jobs;
    Pictures pictures;
    Pdfs pdfs;
    Players players;
    DataCache data;
    Bookmarks bookmarks;
    Decoder decoder;
    DocumentSet set;
    Translations translations; /* of the set */
    Web *web;                  /* NULL until some address may be reached */
    uint8_t gamma[256];
} Engine;

/* False after reporting why. `engine` must not move afterwards, and is closed either way. */
bool engine_open(Engine *engine, const EngineOptions *options, Diagnostics diagnostics);
void engine_close(Engine *engine);
void engine_use_options(Engine *engine, const EngineOptions *options);
/* Only for reading text and names, which a set's settings need before they can be used. */
void engine_use_language(Engine *engine, const char *language);

/* Says which origin may be reached besides those of --allow: that of `start`, if it is a URL. `now` is Unix
 * time. */
void engine_reach_web(Engine *engine, const Location *start, int64_t now);
/* Opens the set of `start`, or the one at `root` unless that is empty. Returns NULL or the cause of the
 * failure. The URL of a zip that has come is changed to its root. */
const char *engine_open_set(Engine *engine, Location *start, const char *root);

/* Forgets that a helper has failed at the file. */
void engine_retry(Engine *engine, uint64_t file_key);

/* Reads one of the operator's files into the lasting arena. False after reporting why not. */
bool engine_read_file(Engine *engine, const char *path, Source *source);

static inline Reader engine_reader(Engine *engine, const Diagnostics *diagnostics) {
    return reader_of(&engine->set, &engine->decoder, diagnostics);
}
/* `asker` may be NULL. */
static inline Helpers engine_helpers(Engine *engine, Asker *asker) {
    return (Helpers){&engine->pdfs, &engine->players.media.recordings, &engine->pictures, asker};
}
/* For a viewer's functions. `path` has passed set_find. */
static inline FormatFile engine_file(Engine *engine, const Format *format, const char *path,
                                     const FileInfo *info) {
    return (FormatFile){format, engine_reader(engine, &engine->diagnostics), engine_helpers(engine, NULL),
                        path, .info = *info};
}
/* Whether a server may be answering with what a visitor sent, in its pages and in their addresses. */
static inline bool engine_serves_visitor(const Engine *engine) {
    return engine->web && web_is_private(engine->web);
}
/* How a message names an address. */
static inline Slice engine_discreet_name(const Engine *engine, Slice path) {
    return url_is_web(path) && engine_serves_visitor(engine) ? url_origin(path) : url_without_query(path);
}
/* What folder pages may show. A lone page's own links lead anywhere, but a kiosk's visitor may not roam. */
static inline DocumentSet engine_listed_set(const Engine *engine) {
    return engine->options.is_kiosk ? set_confined(&engine->set) : engine->set;
}
/* Whether menus and search have it. */
bool engine_lists(const Engine *engine, const char *path);
static inline bool engine_moves(const Engine *engine) {
    return engine->options.moves && !engine->aids.is_still;
}
static inline Slice engine_templates(const Engine *engine) {
    return engine->assets[ASSET_PAGES].text;
}
