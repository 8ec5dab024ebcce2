#include "browser/own_pages.h"

#include "browser/extract.h"
#include "browser/template.h"

#include <math.h>

Slice own_page_url(Slice path, char buffer[3 * LIMIT_URL_BYTES]) {
    Writer url = writer_over(buffer, (size_t)3 * LIMIT_URL_BYTES);
    if (url_is_web(path))
        return path;
    writer_put_string(&url, "file://");
    url_write_encoded(path, &url);
    return writer_text(&url);
}

void own_page_write_error(Page *page, Writer *out) {
    const Fault *fault = &page->fault;
    const Engine *engine = page->engine;
    if (load_status_is_outage(page->failure)) {
        TEMPLATE_WRITE(engine, out, "waiting", url_origin(slice_of(page->location.path)),
                       page->failure == LOAD_PENDING ? SLICE("connecting")
                                                     : slice_of(load_status_text(page->failure)));
        return;
    }
    /* Visitors have no use for where the set is mounted. */
    Slice file = slice_of(fault->file), root = slice_of(engine->set.root), excerpt = slice_of(fault->excerpt);
    if (file.length > root.length + 1 && !url_is_web(file) && path_is_within(file, root))
        file = slice_skip(file, root.length + (root.length > 1));
    char buffer[64];
    Writer position = writer_over(buffer, sizeof buffer);
    if (fault->line)
        writer_format(&position, ", line %u, column %u", fault->line, fault->column);
    TEMPLATE_WRITE(engine, out, "error", file, writer_text(&position), slice_of(fault->cause));
    if (!slice_is_blank(excerpt))
        TEMPLATE_WRITE(engine, out, "error-excerpt",
                       slice_trim_start(slice_head(excerpt, fault->excerpt_offset)),
                       slice_skip(excerpt, fault->excerpt_offset));
    TEMPLATE_WRITE_PLAIN(engine, out, "error-end");
}

/* Returns whether the entry has a tile. */
static bool write_tile(Page *page, const SetEntry *entry, Writer *out) {
    enum { TITLE_WITHIN_BYTES = 16 << 10 };
    Engine *engine = page->engine;
    char path[LIMIT_URL_BYTES], buffer[3 * LIMIT_URL_BYTES];
    FileType type = name_file_type(entry->name);
    Arena scratch = page->scratch;
    Ledger unrecorded = {0};
    scratch.ledger = &unrecorded;
    if (!path_join(path, sizeof path, slice_of(page->location.path), entry->name))
        return false;
    Slice url = own_page_url(slice_of(path), buffer);
    if (entry->info.is_folder) {
        TEMPLATE_WRITE(engine, out, "menu-folder", url,
                       extract_title_from_name(entry->name, false, &scratch));
    } else if (type == FILE_PICTURE) {
        TEMPLATE_WRITE(engine, out, "menu-picture", url, extract_title_from_name(entry->name, true, &scratch),
                       entry->name);
    } else if (file_type_is_document(type)) {
        Extract extract = extract_document(&engine->set, &engine->decoder, path, TITLE_WITHIN_BYTES, scratch);
        TEMPLATE_WRITE(engine, out, "menu-document", url, extract.title, entry->name,
                       slice_word_at("a b c d e", (int)(slice_hash(entry->name) % 5)));
    }
    return entry->info.is_folder || type == FILE_PICTURE || file_type_is_document(type);
}

void own_page_write_menu(Page *page, Writer *out) {
    Engine *engine = page->engine;
    Slice folder = slice_of(page->location.path);
    bool is_top = engine->set.is_confined ? slice_is(folder, engine->set.root) : folder.length == 1;
    Arena listing = page_spare_memory(page);
    char buffer[3 * LIMIT_URL_BYTES];
    TEMPLATE_WRITE(engine, out, "menu",
                   extract_title_from_name(path_name(folder), is_top && engine->set.archive, &listing));
    if (!is_top)
        TEMPLATE_WRITE(engine, out, "menu-up",
                       own_page_url(path_folder(folder).length ? path_folder(folder) : SLICE("/"), buffer));
    TEMPLATE_WRITE_PLAIN(engine, out, "menu-tiles");
    SetEntry *entries;
    size_t count = set_list(&engine->set, page->location.path, &listing, &entries), tiles = 0;
    for (size_t i = 0; i < count && !out->overflowed; i++)
        tiles += write_tile(page, &entries[i], out);
    if (!tiles)
        TEMPLATE_WRITE_PLAIN(engine, out, "menu-empty");
    if (listing.ledger->exhausted)
        ledger_note_exhausted(&page->ledger, listing.ledger->exhausted);
}

Rect own_page_picture_place(Size viewport, NaturalSize size) {
    double scale = fmin((double)viewport.width / size.width, (double)viewport.height / size.height);
    int width = int_max(1, (int)lround(scale * size.width)),
        height = int_max(1, (int)lround(scale * size.height));
    return (Rect){(viewport.width - width) / 2, (viewport.height - height) / 2, width, height};
}

const char *own_page_write_picture(Page *page, const FileInfo *info, Writer *out) {
    PageFile file = page_file_of(page->location.path, info);
    const char *cause = page_measure_picture(page, &file);
    if (cause)
        return cause;
    Rect place = own_page_picture_place(page->viewport, file.size);
    double zoom = page->zoom;
    char buffer[3 * LIMIT_URL_BYTES], declarations[160];
    Writer style = writer_over(declarations, sizeof declarations);
    writer_format(&style, "left:%.3fpx;top:%.3fpx;width:%.3fpx;height:%.3fpx", place.x / zoom, place.y / zoom,
                  place.width / zoom, place.height / zoom);
    Slice path = slice_of(page->location.path);
    TEMPLATE_WRITE(page->engine, out, "picture", path_name(path), own_page_url(path, buffer),
                   writer_text(&style));
    return NULL;
}

void own_page_write_text(Page *page, Slice text, Writer *out) {
    TEMPLATE_WRITE(page->engine, out, "text", path_name(slice_of(page->location.path)), text);
}

void own_page_write_markdown(Page *page, Slice text, Writer *out) {
    TEMPLATE_WRITE(page->engine, out, "markdown", path_name(slice_of(page->location.path)));
    extract_markdown_as_html(text, out);
}
