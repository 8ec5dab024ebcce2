#include "page/menu.h"

#include "formats/extract.h"
#include "formats/formats.h"
#include "formats/template.h"

enum { TITLE_WITHIN_BYTES = 16 << 10 };

static void write_face(const Format *format, const FormatFile *file, Slice url, Writer *out) {
    if (format->write_thumbnail) {
        format->write_thumbnail(file, url, out);
        return;
    }
    int tint = (int)(slice_hash(path_name(slice_of(file->path))) % 5);
    TEMPLATE_WRITE(file->templates, out, "face-document", slice_word_at("a b c d e", tint));
}

/* Returns whether the entry has a tile. */
static bool write_tile(const Page *page, const char *folder, const SetEntry *entry, Writer *out) {
    char path[LIMIT_URL_BYTES], buffer[ENCODED_URL_BYTES];
    const Format *format = format_by_name(entry->name);
    if (!(entry->info.is_folder || format_can_show(format)) ||
        !path_join(path, sizeof path, slice_of(folder), entry->name))
        return false;
    Ledger unrecorded = {0};
    Arena scratch = page->scratch;
    scratch.ledger = &unrecorded;
    FormatFile file = {.reader = page_reader(page),
                       .path = path,
                       .info = entry->info,
                       .templates = engine_templates(page->engine)};
    Slice url = location_url(slice_of(path), buffer);
    TEMPLATE_WRITE(file.templates, out, "tile", url);
    if (entry->info.is_folder) {
        TEMPLATE_WRITE_PLAIN(file.templates, out, "face-folder");
        TEMPLATE_WRITE(file.templates, out, "tile-folder-end",
                       extract_title_from_name(entry->name, NAME_IS_WHOLE, &scratch));
        return true;
    }
    write_face(format, &file, url, out);
    Slice title = format_extract(&file.reader, path, TITLE_WITHIN_BYTES, scratch).title;
    TEMPLATE_WRITE(file.templates, out, "tile-end", title, entry->name);
    return true;
}

static void write_heading(const DocumentSet *set, Slice templates, Slice folder, Arena *memory, Writer *out) {
    bool is_top = set->is_confined ? slice_is(folder, set->root) : folder.length == 1;
    NameEnding ending = is_top && slice_ends_with(folder, ".zip") ? NAME_HAS_EXTENSION : NAME_IS_WHOLE;
    TEMPLATE_WRITE(templates, out, "menu", extract_title_from_name(path_name(folder), ending, memory));
    if (is_top)
        return;
    char buffer[ENCODED_URL_BYTES];
    Slice above = path_folder(folder).length ? path_folder(folder) : SLICE("/");
    TEMPLATE_WRITE(templates, out, "menu-up", location_url(above, buffer));
}

void menu_write(Page *page, const char *folder, Writer *out) {
    const DocumentSet *set = &page->engine->set;
    Slice templates = engine_templates(page->engine);
    Arena listing = page_spare_memory(page);
    write_heading(set, templates, slice_of(folder), &listing, out);
    TEMPLATE_WRITE_PLAIN(templates, out, "menu-tiles");
    SetEntry *entries;
    size_t count = set_list(set, folder, &listing, &entries), tiles = 0;
    for (size_t i = 0; i < count && !out->overflowed; i++)
        tiles += write_tile(page, folder, &entries[i], out);
    if (!tiles)
        TEMPLATE_WRITE_PLAIN(templates, out, "menu-empty");
    if (listing.ledger->exhausted)
        ledger_note_exhausted(&page->ledger, listing.ledger->exhausted);
}
