#include "document/page/locate.h"

#include "document/formats/data_views.h"
#include "document/formats/formats.h"
#include "document/formats/markup.h"
#include "document/formats/text.h"
#include "document/page/data.h"
#include "document/page/lone.h"
#include "document/page/menu.h"
#include "engine/style/sheets/stream.h"
#include "platform/words.h"

static const Format *format_at(const Page *page, const char *path) {
    Reader reader = page_reader(page);
    const Format *format = format_of_file(&reader, path);
    return page->setup.reads_text_as_markup && format->as_markup ? format->as_markup : format;
}

/* A stream sheet may name its own document. */
static LoadStatus follow_sheet(const Page *page, Location *location) {
    char buffer[1 << 17];
    Reader reader = page_reader(page);
    Slice document = stream_sheet_document(source_read_start(&reader, location->path, buffer, sizeof buffer));
    if (!document.length)
        return LOAD_UNSHOWABLE;
    Location target;
    FileInfo info;
    LoadStatus status = set_follow(reader.set, slice_of(location->path), document, &target, &info);
    if (status != LOAD_OK)
        return status;
    if (info.is_folder || !format_is(format_at(page, target.path), KIND_DOCUMENT))
        return LOAD_UNSHOWABLE;
    string_set(target.sheet, sizeof target.sheet, slice_of(location->path));
    if (location->fragment[0])
        memcpy(target.fragment, location->fragment, sizeof target.fragment);
    *location = target;
    return LOAD_OK;
}

/* A link that names a language, or that leads from a document to its own other version, is obeyed. */
static void find_translation(const Page *page, char path[LIMIT_URL_BYTES]) {
    const Engine *engine = page->engine;
    const DocumentSet *set = &engine->set;
    char moved[LIMIT_URL_BYTES];
    FileInfo info = {0};
    memcpy(moved, path, sizeof moved);
    bool is_there = set_find(set, moved, &info) == LOAD_OK, is_top = !strcmp(moved, set->root);
    bool is_folder = is_there && info.is_folder, has_index = is_folder && set_find_index(set, moved, &info);
    if (is_folder && !has_index)
        path_join(moved, sizeof moved, slice_of(path), SLICE("index.html"));
    bool may_move = !is_there || is_folder || engine->aids.language[0];
    if (may_move && translations_move(&engine->translations, set, moved, slice_of(words_language()), false) &&
        (is_folder || strcmp(moved, page->location.path) != 0))
        memcpy(path, moved, sizeof moved);
    else if (is_top && (!has_index || engine->aids.language[0]))
        translations_move(&engine->translations, set, path, slice_of(words_language()), true);
}

static bool find_first_page(const Page *page, char path[LIMIT_URL_BYTES], FileInfo *info) {
    Reader reader = page_reader(page);
    return set_find_index(reader.set, path, info) ||
           (reader.set->is_confined && !strcmp(path, reader.set->root) &&
            lone_document_find(&reader, path, info));
}

LoadStatus page_locate(const Page *page, Location *location) {
    const DocumentSet *set = &page->engine->set;
    if (!location_is_document(location))
        return location_is_search(location) && page->owner.write_own ? LOAD_OK : LOAD_NOT_LOCAL;
    FileInfo info;
    if (page->engine->translations.count && location->scheme == SCHEME_FILE && !location->query[0])
        find_translation(page, location->path);
    Labels asked = set_labels(set, location->path);
    LoadStatus status = set_find(set, location->path, &info);
    if (status != LOAD_OK)
        return status;
    if (asked.fragment[0])
        memcpy(location->fragment, asked.fragment, sizeof location->fragment);
    if (info.is_folder && !strcmp(location->query, QUIET_QUERY) &&
        !set_find_index(set, location->path, &info))
        return LOAD_OK;
    if (info.is_folder &&
        (!strcmp(location->query, "list") || !find_first_page(page, location->path, &info))) {
        DocumentSet listed = engine_listed_set(page->engine);
        return set_find(&listed, location->path, &info);
    }
    const Format *format = format_at(page, location->path);
    if (format->kind == KIND_SHEET)
        return follow_sheet(page, location);
    if (!format_can_show(format))
        return format_refusal(format);
    Content content = content_of_file(location->path, &info);
    return content_status(set, &content);
}

Writer page_begin_own(Page *page) {
    Writer html = writer_in(&page->memory.pool);
    html.capacity /= 3;
    return html;
}

Markup page_end_own(Page *page, const Writer *html, const char *path) {
    Slice text = writer_keep(html, &page->memory.pool);
    Source source = {.name = arena_copy(&page->memory.pool, slice_of(path)), .text = text};
    return (Markup){.source = source, .syntax = SYNTAX_HTML, .is_own = true};
}

bool page_convert(Page *page, Location *location, bool is_framed, Markup *markup) {
    char *path = location->path;
    FileInfo info;
    *markup = (Markup){.failure = page_files_find(&page->files, path, &info)};
    if (markup->failure)
        return false;
    if (info.is_folder && strcmp(location->query, QUIET_QUERY) != 0) {
        Writer html = page_begin_own(page);
        menu_write(page, path, &html);
        *markup = page_end_own(page, &html, path);
        return true;
    }
    /* A file may not take so much that nothing is left to show its start with. */
    Arena room = page->memory.pool;
    room.size = (room.used + arena_free_bytes(&room) / 2) / 8 * 8;
    FormatFile file = {.reader = page_reader(page),
                       .helpers = page_helpers(page),
                       .path = path,
                       .fragment = slice_of(location->fragment),
                       .info = info,
                       .memory = &room,
                       .templates = engine_templates(page->engine),
                       .share = page->engine->share,
                       .viewport = page->setup.viewport,
                       .zoom = page->setup.zoom,
                       .look = page->setup.look,
                       .is_as_written = page->setup.reads_text_as_markup,
                       .wants_reflow = page->engine->aids.reflows && page->role == PAGE_MAIN && !is_framed,
                       .is_framed = is_framed};
    bool is_converted =
        format_convert(info.is_folder ? format_of_quiet_folder() : format_at(page, path), file, markup);
    room.size = page->memory.pool.size;
    page->memory.pool = room;
    is_converted = is_converted && page_data_take(page, location, markup);
    if (is_converted)
        parts_add(&page->files.parts, markup, &page->files.names);
    if (is_converted && markup->tiled.path)
        pdf_pages_add(&page->pictures.pdf, markup, &page->memory.pool);
    return is_converted;
}
