#include "browser/page.h"

#include "browser/own_pages.h"
#include "style/states.h"
#include "text/breaks.h"
#include "text/direction.h"
#include "text/thai.h"

static void note_fault(void *context, const Diagnostic *diagnostic) {
    Page *page = context;
    Fault *fault = &page->fault;
    if (!page->rehearsal_memory)
        page->engine->diagnostics.listen(page->engine->diagnostics.context, diagnostic);
    if (diagnostic->severity != SEVERITY_ERROR || fault->is_set)
        return;
    *fault = (Fault){.is_set = true,
                     .line = diagnostic->line,
                     .column = diagnostic->column,
                     .excerpt_offset = diagnostic->excerpt_offset};
    string_set(fault->file, sizeof fault->file, diagnostic->file);
    string_set(fault->cause, sizeof fault->cause, diagnostic->cause);
    string_set(fault->excerpt, sizeof fault->excerpt, diagnostic->excerpt);
}

static FontMetrics choose_font(void *fonts, const FontRequest *request) {
    return fonts_choose(fonts, request);
}

static float measure_text(void *fonts, FontId font, Slice text, uint32_t next) {
    return (float)shaping_walk(fonts, font, text, next, NULL);
}

static FontMetrics find_tallest_font(void *fonts, FontId font, Slice text) {
    return fonts_tallest(fonts, font, text);
}

static void hyphenate(void *fonts, Slice language, Slice word, bool *points) {
    breaks_hyphenate(fonts, language, word, points);
}

static void find_levels(void *fonts, const uint32_t *characters, size_t count, bool is_rtl, uint8_t *levels) {
    direction_levels(fonts, characters, count, is_rtl, levels);
}

static void mark_words(void *fonts, Slice text, Writer *out) {
    thai_mark_words(fonts, text, out);
}

void page_reset(Page *page, const Location *location) {
    Engine *engine = page->engine;
    if (location != &page->location)
        page->location = *location;
    if (!page->rehearsal_memory) {
        memory_forget(&engine->page_memory);
        fonts_forget_sizes(engine->fonts);
    }
    page->ledger = page->layout_ledger = (Ledger){.prepare = memory_prepare};
    page->diagnostics = (Diagnostics){note_fault, page, engine->diagnostics.wants_remarks};
    page->memory = arena_over(page->rehearsal_memory ? page->rehearsal_memory : engine->page_memory.base,
                              engine->page_memory.size, "the text of the files", &page->ledger);
    page->scratch = arena_carve(&page->memory, arena_share(&page->memory, 4), "working space");
    page->files =
        pool_carve(&page->memory, arena_share(&page->memory, 1), sizeof(PageFile), "pictures and sheets");
    page->file_names = arena_carve(&page->memory, arena_share(&page->memory, 2), "pictures and sheets");
    page->parts = (Pool){0};
    page->picture_ids = page->part_ids = (Map){.arena = &page->file_names};
    page->measurer = (Measurer){engine->fonts,         choose_font, measure_text,     find_tallest_font,
                                breaks_allowed,        hyphenate,   find_levels,      mark_words,
                                breaks_is_punctuation, page,        page_find_picture};
    if (page->rehearsal_memory)
        page->measurer = page_guessing_measurer(page, page->measurer);
    page->wish_count = page->animation_count = 0;
    page->layout = (Layout){.tree = &page->tree,
                            .cascade = &page->cascade,
                            .measurer = &page->measurer,
                            .scratch = &page->scratch,
                            .viewport = page->viewport};
    page->list = (DisplayList){.layout = &page->layout, .size = page->viewport};
    page->is_own = page->is_ready = false;
    page->title[0] = '\0';
}

/* An XML file whose root is <html> is XHTML. */
static bool has_html_root(Slice text) {
    while (slice_cut(&text, '<'), text.length && !ascii_is_letter(text.data[0]))
        if (slice_starts_with(text, "!--"))
            text = slice_skip(text, slice_find(text, SLICE("-->")));
    return slice_starts_with(text, "html>") ||
           (slice_starts_with(text, "html") && text.length > 4 && ascii_is_space(text.data[4]));
}

static void begin_own_source(Page *page, Writer *out) {
    *out = writer_in(&page->memory);
    out->capacity /= 3;
    page->is_own = true;
    page->syntax = SYNTAX_HTML;
}

Arena page_spare_memory(Page *page) {
    size_t skipped = (page->memory.used + arena_free_bytes(&page->memory) / 2) / 8 * 8;
    return arena_over(page->memory.base + skipped, page->memory.size - skipped, "the folder's names",
                      &page->layout_ledger);
}

static void end_own_source(Page *page, const Writer *out) {
    page->source = (Source){.name = slice_of(page->location.path), .text = writer_keep(out, &page->memory)};
}

static bool fail(Page *page, const char *cause) {
    diagnostics_report(&page->diagnostics, SEVERITY_ERROR, &(Source){.name = slice_of(page->location.path)},
                       NULL, "cannot be shown: %s", cause);
    return false;
}

/* What is still on its way is nothing to report. */
static bool fail_with(Page *page, LoadStatus status) {
    page->failure = page->location.scheme == SCHEME_WEB ? status : LOAD_OK;
    if (status != LOAD_PENDING)
        return fail(page, load_status_text(status));
    page->fault = (Fault){.is_set = true};
    return false;
}

static bool read_whole(Page *page, uint64_t size) {
    Engine *engine = page->engine;
    /* A file may not take so much that nothing is left to show its start with. */
    Arena room = page->memory;
    room.size = (room.used + arena_free_bytes(&room) / 2) / 8 * 8;
    if (size < arena_free_bytes(&room) / 2)
        memory_prepare(room.base + room.used, (size_t)size);
    LoadStatus status = source_read(&page->source, &engine->set, page->location.path, &room, &engine->decoder,
                                    &page->diagnostics);
    room.size = page->memory.size;
    page->memory = room;
    return status == LOAD_OK || fail_with(page, status);
}

static bool read_document(Page *page, FileType type, uint64_t size) {
    WebLabels labels = set_labels(&page->engine->set, page->location.path);
    const char *cause = NULL;
    if (type == FILE_MULTIPART)
        cause =
            page_split_parts(page, slice_of(labels.type), size < SIZE_MAX ? (size_t)size : SIZE_MAX, &type);
    else if (!read_whole(page, size))
        return false;
    if (cause)
        return fail(page, cause);
    bool is_html = type == FILE_HTML || (type != FILE_SML && has_html_root(page->source.text));
    page->syntax = type == FILE_SML                                      ? SYNTAX_SML
                   : type == FILE_XHTML || (type == FILE_XML && is_html) ? SYNTAX_XHTML
                   : is_html                                             ? SYNTAX_HTML
                   : type == FILE_XML                                    ? SYNTAX_XML
                                                                         : SYNTAX_SGML;
    if (type != FILE_TEXT && type != FILE_MARKDOWN)
        return true;
    Writer out;
    Slice text = page->source.text;
    begin_own_source(page, &out);
    (type == FILE_TEXT ? own_page_write_text : own_page_write_markdown)(page, text, &out);
    end_own_source(page, &out);
    page->is_own = false;
    return true;
}

bool page_read(Page *page, const Location *location) {
    page_reset(page, location);
    page->fault.is_set = page->lacks_sheet = false;
    page->failure = LOAD_OK;
    const char *path = page->location.path;
    FileInfo info = {0};
    if (location_is_document(location)) {
        LoadStatus status = set_find(&page->engine->set, page->location.path, &info);
        page_add_file(page, path, status == LOAD_OK ? &info : NULL);
        if (status != LOAD_OK)
            return fail_with(page, status);
        FileType type = info.is_folder ? FILE_UNKNOWN : page_type_of(page, path);
        if (!info.is_folder && type != FILE_PICTURE)
            return read_document(page, type, info.size);
    }
    Writer out;
    const char *cause = NULL;
    begin_own_source(page, &out);
    if (!location_is_document(location))
        cause = page->write_own && page->write_own(page->owner, page, &out)
                    ? NULL
                    : load_status_text(LOAD_NOT_LOCAL);
    else if (info.is_folder)
        own_page_write_menu(page, &out);
    else
        cause = own_page_write_picture(page, &info, &out);
    end_own_source(page, &out);
    return !cause || fail(page, cause);
}

bool page_parse(Page *page, const Grammar *html_grammar, bool keeps_stray_tags, unsigned memory_percent) {
    bool is_html = page->syntax == SYNTAX_HTML || page->syntax == SYNTAX_XHTML;
    BuildOptions options = {is_html ? html_grammar : &page->engine->generic_grammar, page->syntax,
                            keeps_stray_tags, &page->diagnostics};
    /* The end of a file that was cut short to fit is not its author's fault. */
    if (page->ledger.exhausted && page->syntax == SYNTAX_SML)
        options.syntax = SYNTAX_XML;
    if (!tree_init(&page->tree, page->source,
                   arena_carve(&page->memory, arena_share(&page->memory, memory_percent), "the document")))
        return fail(page, "there is not enough memory; raise --memory");
    return builder_parse(&page->tree, &options, page->scratch);
}

static bool is_visited(void *context, Slice href) {
    Page *page = context;
    Location target;
    /* An empty link leads to this very page. */
    if (slice_is_blank(href))
        return true;
    return page->is_visited &&
           location_resolve(&target, slice_of(page->location.path), slice_of(page->engine->set.root), href) &&
           location_is_document(&target) && !target.fragment[0] && page->is_visited(page->owner, target.path);
}

static void lay_out_up_to(Page *page, uint32_t source_limit) {
    Arena memory = page->memory;
    page->layout_ledger = (Ledger){.prepare = memory_prepare};
    memory.ledger = &page->layout_ledger;
    Arena list_memory = arena_carve(&memory, arena_share(&memory, 19), "the display list");
    Fonts *fonts = page->engine->fonts;
    fonts->postpones_dictionaries = source_limit != WHOLE_DOCUMENT;
    fonts->has_postponed_dictionary = false;
    layout_run(&page->layout, memory, source_limit);
    page->layout.is_partial |= fonts->has_postponed_dictionary;
    display_list_build(&page->list, &page->layout, list_memory);
}

void page_lay_out(Page *page, PageExtent extent) {
    enum { FIRST_BYTES = 8 << 10 };
    if (!page->is_ready)
        return;
    page->has_lost_picture = false;
    bool is_long = extent == EXTENT_FIRST_SCREEN && page->source.text.length > (size_t)8 * FIRST_BYTES;
    for (uint32_t limit = is_long ? FIRST_BYTES : WHOLE_DOCUMENT;;
         limit = limit < page->source.text.length / 8 ? 3 * limit : WHOLE_DOCUMENT) {
        do
            lay_out_up_to(page, limit);
        while (page_load_frames(page));
        page_restore_scrolls(page);
        if (page->engine->web)
            page_find_backgrounds(page);
        if (!page->layout.is_partial || page->list.size.height > page->viewport.height * 3 / 2)
            return;
    }
}

static bool build(Page *page, PageExtent extent) {
    if (!page_parse(page, &page->engine->browser_grammar, false, 35) || !page_attach_sheets(page))
        return false;
    if (!page->rehearsal_memory)
        page_declare_fonts(page);
    page->cascade.matcher.is_visited = is_visited;
    page->cascade.matcher.context = page;
    page->cascade.matcher.target =
        layout_find_target(&page->layout, NODE_ROOT, slice_of(page->location.fragment));
    state_reveal(&page->tree, page->cascade.matcher.target);
    page->is_ready = true;
    page_lay_out(page, extent);
    return true;
}

/* The files that the failed page tried are kept, so that mending one of them reloads it. */
static void show_fault(Page *page) {
    enum { MOST_KEPT = 4 };
    char paths[MOST_KEPT][LIMIT_URL_BYTES];
    FileInfo versions[MOST_KEPT] = {0};
    uint32_t count = page->files.count < MOST_KEPT ? page->files.count : MOST_KEPT;
    for (uint32_t i = 0; i < count; i++) {
        string_set(paths[i], sizeof paths[i], slice_of(POOL_AT(&page->files, PageFile, i)->path));
        versions[i].version = POOL_AT(&page->files, PageFile, i)->version;
    }
    page_reset(page, &page->location);
    for (uint32_t i = 0; i < count; i++)
        page_add_file(page, paths[i], &versions[i]);
    Writer out;
    begin_own_source(page, &out);
    own_page_write_error(page, &out);
    end_own_source(page, &out);
    page->diagnostics.listen = NULL;
    build(page, EXTENT_WHOLE);
}

bool page_load(Page *page, const Location *location, PageExtent extent) {
    if (page_read(page, location) && build(page, extent))
        return true;
    show_fault(page);
    return false;
}

static void begin_failure(Page *page, const Location *location) {
    page_reset(page, location);
    page->fault.is_set = false;
    page->failure = LOAD_OK;
    if (location->scheme == SCHEME_FILE && file_info(location->path, &(FileInfo){0}) == LOAD_MISSING)
        page_add_file(page, location->path, NULL);
}

void page_show_failure(Page *page, const Location *location, const char *cause) {
    begin_failure(page, location);
    fail(page, cause);
    show_fault(page);
}

void page_show_status(Page *page, const Location *location, LoadStatus status) {
    begin_failure(page, location);
    fail_with(page, status);
    show_fault(page);
}

const char *page_shortage(const Page *page) {
    return page->ledger.exhausted ? page->ledger.exhausted : page->layout_ledger.exhausted;
}

void page_describe_shortage(const Page *page, Writer *out) {
    if (!strcmp(page_shortage(page), "table columns"))
        writer_format(out, "Part of a table is missing: the limit is %d columns.", LIMIT_TABLE_COLUMNS);
    else if (!strcmp(page_shortage(page), "frames"))
        writer_format(out, "Some frames are empty: the limit is %d on a page.", LIMIT_FRAMES);
    else
        writer_format(
            out, "Part of this page is missing: the memory limit for %s was reached. Raise it with --memory.",
            page_shortage(page));
}

Painter page_painter(Page *page) {
    return (Painter){.list = &page->list,
                     .typesetter = {page->engine->fonts, &page->engine->glyphs},
                     .picture = page_picture};
}
