/* What all pages share: the memory budget, the caches, the fonts, the shipped assets and the document set. */
#pragma once

#include "base/memory.h"
#include "browser/settings.h"
#include "load/decode.h"
#include "load/set.h"
#include "markup/grammar.h"
#include "paint/canvas.h"

typedef enum {
    ASSET_BROWSER_GRAMMAR,
    ASSET_STRICT_GRAMMAR,
    ASSET_GENERIC_GRAMMAR,
    ASSET_HTML_SHEET,
    ASSET_QUIRKS_SHEET,
    ASSET_GENERIC_SHEET,
    ASSET_THEME_SHEET,
    ASSET_LIGHT_SHEET,
    ASSET_DARK_SHEET,
    ASSET_CONTRAST_SHEET,
    ASSET_PAGES_SHEET,
    ASSET_PAGES,
    ASSET_COUNT,
} Asset;

typedef struct {
    Settings settings;
    Diagnostics diagnostics;
    Path share; /* the folder that holds assets/ and styles/ */
    Ledger ledger;
    Arena lasting; /* what is read once at start; outside the budget */
    Arena budget, page_memory, search_memory;
    Source assets[ASSET_COUNT], user_sheet;
    Grammar browser_grammar, generic_grammar;
    Fonts *fonts;
    GlyphCache glyphs;
    Pictures pictures;
    Decoder decoder;
    DocumentSet set;
    Web *web;         /* NULL until some address may be reached */
    Path credentials; /* "name:password" for the start URL's server */
    uint8_t gamma[256];
} Engine;

/* False after reporting why. `engine` must not move afterwards, and is closed either way. */
bool engine_open(Engine *engine, const Settings *settings, Diagnostics diagnostics);
void engine_close(Engine *engine);
void engine_use_settings(Engine *engine, const Settings *settings);

/* Says which origin may be reached besides those of --allow: that of `start`, if it is a URL. `now` is Unix
 * time. */
void engine_reach_web(Engine *engine, const Location *start, int64_t now);

/* Reads and decodes a file into `arena`, or as much of it as half the arena holds. `set` is NULL for a
 * file that the operator named, which no set confines. */
LoadStatus source_read(Source *source, const DocumentSet *set, const char *path, Arena *arena,
                       Decoder *decoder, const Diagnostics *diagnostics);
/* Reads one of the operator's files into the lasting arena. False after reporting why not. */
bool engine_read_file(Engine *engine, const char *path, Source *source);
