#include "browser/engine.h"

#include "load/mime.h"
#include "text/breaks.h"
#include "text/thai.h"

#include <math.h>

#include <unistd.h>

enum { LASTING_BYTES = 16 << 20 };

LoadStatus source_read(Source *source, const DocumentSet *set, const char *path, Arena *arena,
                       Decoder *decoder, const Diagnostics *diagnostics) {
    *source = (Source){.name = arena_copy(arena, slice_of(path)), .text = SLICE("")};
    size_t capacity = arena_free_bytes(arena) / 2, length;
    char *buffer = arena->base + arena->used;
    LoadStatus status =
        set ? set_read(set, path, buffer, capacity, &length) : file_read(path, buffer, capacity, &length);
    if (status != LOAD_OK)
        return status;
    if (length == capacity)
        ledger_note_exhausted(arena->ledger, "the text of the files");
    source->text = (Slice){arena_take_bytes(arena, length), length};
    WebLabels labels = set_labels(set, path);
    decode_source(decoder, source, mime_parameter(slice_of(labels.type), ';', "charset"), arena, diagnostics);
    return LOAD_OK;
}

bool engine_read_file(Engine *engine, const char *path, Source *source) {
    FileInfo info;
    LoadStatus status = file_info(path, &info);
    if (status == LOAD_OK)
        status = info.is_folder ? LOAD_NOT_A_FILE
                                : source_read(source, NULL, path, &engine->lasting, &engine->decoder,
                                              &engine->diagnostics);
    if (status != LOAD_OK)
        diagnostics_report(&engine->diagnostics, SEVERITY_ERROR, &(Source){.name = slice_of(path)}, NULL,
                           "cannot be opened: %s", load_status_text(status));
    return status == LOAD_OK;
}

/* Installed, the binary is in bin/ beside share/placard/; in a checkout it is in or below build/. */
static void find_share(Engine *engine) {
    char binary[sizeof(Path)], probe[sizeof(Path)];
    ssize_t length = readlink("/proc/self/exe", binary, sizeof binary);
    Slice folder = path_folder((Slice){binary, length > 0 ? (size_t)length : 0});
    for (int level = 0; level < 3; level++) {
        folder = path_folder(folder);
        for (int installed = 1; installed >= 0; installed--) {
            path_join(engine->share, sizeof engine->share, folder,
                      installed ? SLICE("share/placard") : SLICE(""));
            if (path_join(probe, sizeof probe, slice_of(engine->share),
                          SLICE("assets/grammars/browser.txt")) &&
                access(probe, R_OK) == 0)
                return;
        }
    }
    string_set(engine->share, sizeof engine->share, SLICE("/usr/share/placard"));
}

static bool read_assets(Engine *engine) {
    static const char *const files[ASSET_COUNT] = {"assets/grammars/browser.txt",
                                                   "assets/grammars/strict.txt",
                                                   "assets/grammars/generic.txt",
                                                   "styles/html.css",
                                                   "styles/quirks.css",
                                                   "styles/generic.css",
                                                   "styles/theme.css",
                                                   "styles/light.css",
                                                   "styles/dark.css",
                                                   "styles/contrast.css",
                                                   "assets/pages/pages.css",
                                                   "assets/pages/pages.html"};
    find_share(engine);
    for (size_t asset = 0; asset < ASSET_COUNT; asset++) {
        Path path;
        path_join(path, sizeof path, slice_of(engine->share), slice_of(files[asset]));
        if (!engine_read_file(engine, path, &engine->assets[asset]))
            return false;
    }
    return grammar_parse(&engine->browser_grammar, &engine->assets[ASSET_BROWSER_GRAMMAR], NULL,
                         &engine->lasting, &engine->diagnostics) &&
           grammar_parse(&engine->generic_grammar, &engine->assets[ASSET_GENERIC_GRAMMAR], NULL,
                         &engine->lasting, &engine->diagnostics) &&
           (!engine->settings.user_style[0] ||
            engine_read_file(engine, engine->settings.user_style, &engine->user_sheet));
}

void engine_use_settings(Engine *engine, const Settings *settings) {
    if (settings->gamma != engine->settings.gamma && engine->pictures.cache.used)
        cache_clear(&engine->pictures.cache);
    engine->settings = *settings;
    for (int level = 0; level < 256; level++)
        engine->gamma[level] = (uint8_t)(0.5 + pow(level / 255.0, settings->gamma) * 255);
}

void engine_reach_web(Engine *engine, const Location *start, int64_t now) {
    const Settings *settings = &engine->settings;
    if (!engine->web && (start->scheme == SCHEME_WEB || settings->allow[0]))
        engine->set.web = engine->web = web_open(
            &(WebOptions){settings->allow, engine->credentials, settings->ca_file, settings->cache_dir,
                          settings->cache_size, settings->timeout ? settings->timeout : INT32_MAX});
    if (!engine->web)
        return;
    web_set_start(engine->web, start->scheme == SCHEME_WEB ? slice_of(start->path) : SLICE(""));
    web_begin_visit(engine->web, now, VISIT_TRUSTS_FRESH);
}

static void share_out_budget(Engine *engine) {
    enum { LEAST_GLYPH_BYTES = 32 << 10, TYPICAL_GLYPH = 128, TYPICAL_PICTURE = 4096 };
    Arena *budget = &engine->budget;
    Arena glyphs = arena_carve(budget, arena_share(budget, 3) + LEAST_GLYPH_BYTES, "glyphs"),
          pictures = arena_carve(budget, arena_share(budget, 26), "pictures");
    engine->glyphs.masks = cache_over(glyphs.base, glyphs.size, TYPICAL_GLYPH);
    engine->pictures.cache = cache_over(pictures.base, pictures.size, TYPICAL_PICTURE);
    engine->glyphs.fonts = engine->fonts;
    engine->pictures.gamma = engine->gamma;
    engine->search_memory = arena_carve(budget, arena_share(budget, 15), "the search index");
    engine->page_memory = arena_carve(budget, SIZE_MAX, "the page");
}

static bool fail(Engine *engine, const char *cause) {
    diagnostics_report(&engine->diagnostics, SEVERITY_ERROR, &(Source){.name = SLICE("placard")}, NULL, "%s",
                       cause);
    return false;
}

bool engine_open(Engine *engine, const Settings *settings, Diagnostics diagnostics) {
    *engine = (Engine){.diagnostics = diagnostics};
    engine_use_settings(engine, settings);
    engine->lasting = arena_over(memory_reserve(LASTING_BYTES), LASTING_BYTES, "assets", &engine->ledger);
    engine->budget =
        arena_over(memory_reserve(settings->memory), settings->memory, "the budget", &engine->ledger);
    if (engine->lasting.base && engine->budget.base)
        engine->fonts = memory_reserve(sizeof(Fonts));
    if (!engine->fonts)
        return fail(engine, "cannot reserve that much memory; lower --memory");
    share_out_budget(engine);
    if (!fonts_init(engine->fonts, settings->font_dir))
        return fail(engine, "no font was found; install fonts-liberation2 and fonts-dejavu-core");
    return read_assets(engine);
}

void engine_close(Engine *engine) {
    pictures_close(&engine->pictures);
    set_close(&engine->set);
    web_close(engine->web);
    decoder_close(&engine->decoder);
    if (engine->fonts) {
        breaks_close_dictionaries(engine->fonts);
        thai_close(engine->fonts);
        fonts_close(engine->fonts);
        glyph_cache_close(&engine->glyphs);
    }
    memory_release(engine->fonts, sizeof(Fonts));
    memory_release(engine->budget.base, engine->budget.size);
    memory_release(engine->lasting.base, engine->lasting.size);
}
