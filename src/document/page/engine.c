#include "document/page/engine.h"

#include "graphics/text/breaks.h"
#include "graphics/text/thai.h"
#include "platform/share.h"
#include "platform/words.h"
#include "sources/net/web_cache.h"
#include "sources/net/web_set.h"
#include "sources/sets/folder_set.h"
#include "sources/sets/local_set.h"

#include <math.h>
#include <unistd.h>

enum { LASTING_BYTES = 16 << 20 };

bool engine_read_file(Engine *engine, const char *path, Source *source) {
    FileInfo info;
    LoadStatus status = file_info(path, &info);
    if (status == LOAD_OK && info.is_folder)
        status = LOAD_NOT_A_FILE;
    if (status == LOAD_OK)
        status = source_read(
            source, &(Reader){&set_of_machine, &engine->decoder, .diagnostics = &engine->diagnostics}, path,
            &engine->lasting);
    if (status != LOAD_OK)
        diagnostics_report(&engine->diagnostics, SEVERITY_ERROR, &(Source){.name = slice_of(path)}, NULL,
                           "cannot be opened: %s", load_status_text(status));
    return status == LOAD_OK;
}

static bool read_assets(Engine *engine) {
    static const char *const files[ASSET_COUNT] = {"assets/grammars/browser.txt",
                                                   "assets/grammars/strict.txt",
                                                   "assets/grammars/generic.txt",
                                                   "styles/html.css",
                                                   "styles/controls.css",
                                                   "styles/quirks.css",
                                                   "styles/generic.css",
                                                   "styles/theme.css",
                                                   "styles/light.css",
                                                   "styles/dark.css",
                                                   "styles/contrast.css",
                                                   "styles/forced.css",
                                                   "styles/enlarged.css",
                                                   "assets/pages/pages.css",
                                                   "assets/pages/pages.html"};
    string_set(engine->share, sizeof engine->share, slice_of(share_folder()));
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
           (!engine->options.user_style[0] ||
            engine_read_file(engine, engine->options.user_style, &engine->user_sheet));
}

void engine_use_language(Engine *engine, const char *language) {
    decoder_use_language(&engine->decoder, language);
    set_use_language(&engine->set, language);
}

void engine_use_options(Engine *engine, const EngineOptions *options) {
    if (options->gamma != engine->options.gamma && engine->pictures.cache.used)
        cache_clear(&engine->pictures.cache);
    engine->options = *options;
    engine_use_language(engine, options->language);
    words_use(slice_of(engine->aids.language[0] ? engine->aids.language : options->language));
    for (int level = 0; level < 256; level++)
        engine->gamma[level] = (uint8_t)(0.5 + pow(level / 255.0, options->gamma) * 255);
}

void engine_reach_web(Engine *engine, const Location *start, int64_t now) {
    bool starts_on_web = start->scheme == SCHEME_WEB;
    bool trusts_share_links = engine->trusts_share_links || engine->options.web.trusts_share_links;
    if (!engine->web && (starts_on_web || engine->options.web.allowed[0] || trusts_share_links))
        engine->web = web_open(&engine->options.web);
    if (!engine->web)
        return;
    web_set_connect(&engine->set, engine->web);
    web_set_start(engine->web, starts_on_web ? slice_of(start->path) : SLICE(""), trusts_share_links);
    web_begin_visit(engine->web, now, VISIT_TRUSTS_FRESH);
}

const char *engine_open_set(Engine *engine, Location *start, const char *root) {
    if (start->scheme == SCHEME_WEB && engine->web) {
        web_set_open(&engine->set, start);
        return NULL;
    }
    local_set_split_fragment(start);
    if (!root[0])
        return local_set_open_around(&engine->set, start);
    Location absolute;
    return local_set_open(&engine->set, location_from_argument(&absolute, root) ? absolute.path : "");
}

/* Of a document in several languages, only the visitor's own. Folders stay until the visitor has chosen. */
bool engine_lists(const Engine *engine, const char *path) {
    char own[LIMIT_URL_BYTES];
    bool has_choice = engine->aids.language[0] || translation_tag_of_file(slice_of(path)).length;
    if (engine->translations.count && string_set(own, sizeof own, slice_of(path)) &&
        translations_move(&engine->translations, &engine->set, own, slice_of(words_language()), has_choice) &&
        strcmp(own, path) != 0)
        return false;
    return !engine->listing.leaves_out || !engine->listing.leaves_out(engine->listing.context, path);
}

void engine_retry(Engine *engine, uint64_t file_key) {
    pictures_retry(&engine->pictures, file_key);
    pdfs_retry(&engine->pdfs, file_key);
    recordings_retry(&engine->players.media.recordings, file_key);
}

static void open_pdfs(Engine *engine, Arena answers) {
    enum { TYPICAL_ANSWER = 256 };
    Pdfs *pdfs = &engine->pdfs;
    pdfs->set = &engine->set;
    pdfs->jobs = &engine->jobs;
    pdfs->log = &engine->diagnostics;
    pdfs->answers = cache_over(answers.base, answers.size, TYPICAL_ANSWER);
    pdfs->tiles = &engine->pictures.cache;
    pdfs->gamma = engine->gamma;
    pdfs->office.cache_bytes = engine->options.web.cache_bytes;
    web_cache_choose_folder(pdfs->office.cache_folder, engine->options.web.cache_folder);
}

/* In bytes. */
typedef struct {
    size_t glyphs, answers, pictures, search, pages;
} Budget;

static Budget divide(size_t memory) {
    enum { LEAST_GLYPH_BYTES = 32 << 10 };
    Budget budget = {.glyphs = memory / 100 * 3 + LEAST_GLYPH_BYTES};
    size_t rest = memory - budget.glyphs;
    budget.pictures = rest / 100 * 26;
    budget.answers = rest / 100 * 4 / 3;
    rest -= budget.pictures + budget.answers;
    budget.search = rest / 100 * 27 / 2;
    budget.pages = (rest - budget.search) / 8 * 8;
    return budget;
}

/* Each document reserves its part as it is opened. False if there would not be room for that. */
static bool reserve_budget(Engine *engine) {
    enum { TYPICAL_GLYPH = 128, TYPICAL_PICTURE = 4096 };
    Budget budget = divide(engine->options.memory);
    size_t size = engine->options.memory - budget.pages;
    Arena *caches = &engine->caches;
    *caches = arena_over(memory_reserve(size), size, "the budget", &engine->ledger);
    void *trial = memory_reserve(budget.pages);
    memory_release(trial, budget.pages);
    if (!caches->base || !trial)
        return false;
    Arena glyphs = arena_carve(caches, budget.glyphs, "glyphs");
    open_pdfs(engine, arena_carve(caches, budget.answers, ""));
    engine->lendable = arena_carve(caches, budget.pictures, "pictures");
    engine->glyphs.masks = cache_over(glyphs.base, glyphs.size, TYPICAL_GLYPH);
    engine->pictures.cache = cache_over(engine->lendable.base, engine->lendable.size, TYPICAL_PICTURE);
    engine->search_memory = arena_carve(caches, SIZE_MAX, "the search index");
    engine->lendable.size = (size_t)(caches->base + caches->size - engine->lendable.base);
    engine->page_bytes = engine->data.most_bytes = budget.pages;
    return true;
}

static void open_media(Engine *engine) {
    budget_open(&engine->helper_budget);
    engine->helper_budget.limit = engine->options.all_helpers_memory;
    engine->helper_rules = (HelperRules){engine->options.helper_memory, engine->diagnostics, false,
                                         &engine->helper_budget, &engine->retries};
    engine->jobs = (JobQueue){.rules = &engine->helper_rules, .waits = true};
    engine->pictures.gamma = engine->gamma;
    engine->pictures.set = &engine->set;
    engine->pictures.jobs = &engine->jobs;
    players_open(&engine->players, &engine->set, &engine->jobs, &engine->diagnostics);
}

static bool fail(Engine *engine, const char *cause) {
    diagnostics_report(&engine->diagnostics, SEVERITY_ERROR, &(Source){.name = SLICE("placard")}, NULL, "%s",
                       cause);
    return false;
}

bool engine_open(Engine *engine, const EngineOptions *options, Diagnostics diagnostics) {
    *engine = (Engine){.diagnostics = diagnostics, .set = set_of_machine};
    engine_use_options(engine, options);
    open_media(engine);
    engine->lasting = arena_over(memory_reserve(LASTING_BYTES), LASTING_BYTES, "assets", &engine->ledger);
    if (engine->lasting.base && reserve_budget(engine))
        engine->glyphs.fonts = engine->fonts = memory_reserve(sizeof(FontLibrary));
    if (!engine->fonts)
        return fail(engine, "cannot reserve that much memory; lower --memory");
    if (!font_library_open(engine->fonts, options->font_dir))
        return fail(engine, "no font was found; install fonts-liberation2 and fonts-dejavu-core");
    return read_assets(engine);
}

void engine_close(Engine *engine) {
    thread_pool_close(&engine->threads);
    jobs_close(&engine->jobs);
    pdfs_close(&engine->pdfs);
    players_close(&engine->players);
    data_cache_close(&engine->data);
    pictures_close(&engine->pictures);
    budget_close(&engine->helper_budget);
    retries_forget(&engine->retries);
    set_close(&engine->set);
    web_close(engine->web);
    decoder_close(&engine->decoder);
    if (engine->fonts) {
        breaks_close_dictionaries(engine->fonts);
        thai_close(engine->fonts);
        font_library_close(engine->fonts);
    }
    memory_release(engine->fonts, sizeof(FontLibrary));
    memory_release(engine->caches.base, engine->caches.size);
    memory_release(engine->lasting.base, engine->lasting.size);
}
