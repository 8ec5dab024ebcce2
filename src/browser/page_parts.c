/* Multipart documents: a page that brings its sheets and pictures along, as .mht files do. What the parts say
 * of their own addresses serves only to find them, and gives the page no right to those places. */
#include "browser/page.h"

#include <stdio.h>

#define PART_NAME "part:"

static const MimePart *part_at(const Page *page, uint32_t index) {
    return POOL_AT(&page->parts, MimePart, index);
}

static FileType type_of_part(const MimePart *part) {
    return mime_file_type(part->type, part->location);
}

static bool resolve(Slice base, Slice reference, Location *location) {
    Location own;
    return location_resolve(&own, SLICE("/"), SLICE("/"), base) &&
           location_resolve(location, slice_of(own.path), SLICE("/"), reference);
}

static uint64_t key_of(const Location *location) {
    return slice_hash_folded(slice_of(location->path));
}

/* An editor may have saved the whole file in UTF-16, or with lone carriage returns. NULL if there is no room.
 */
static char *undo_editing(char *bytes, size_t *size, Arena *memory) {
    Slice file = {bytes, *size};
    bool is_big_endian = slice_starts_with(file, "\xFE\xFF");
    if (is_big_endian || slice_starts_with(file, "\xFF\xFE")) {
        if (!(bytes = arena_take_bytes(memory, 2 * file.length)))
            return NULL;
        Writer out = writer_over(bytes, 2 * file.length);
        writer_put_utf16(&out, slice_skip(file, 2), is_big_endian);
        *size = out.length;
    }
    for (size_t i = memchr(bytes, '\n', *size) ? *size : 0; i < *size; i++)
        if (bytes[i] == '\r')
            bytes[i] = '\n';
    return bytes;
}

const char *page_split_parts(Page *page, Slice content_type, size_t size, FileType *type) {
    Arena *memory = &page->memory;
    char *bytes = size < arena_free_bytes(memory) / 2 ? arena_take_bytes(memory, size) : NULL;
    LoadStatus status =
        bytes ? set_read(&page->engine->set, page->location.path, bytes, size, &size) : LOAD_OK;
    if (!bytes || (status == LOAD_OK && !(bytes = undo_editing(bytes, &size, memory))))
        return "there is not enough memory; raise --memory";
    page->parts = pool_carve(memory, arena_share(memory, 2), sizeof(MimePart), "the parts of the file");
    const char *cause =
        status ? load_status_text(status)
               : mime_split(slice_starts_with(content_type, "multipart/") ? content_type : SLICE(""), bytes,
                            size, &page->parts);
    const MimePart *main = NULL;
    for (uint32_t i = page->parts.count; i-- > 0;) {
        FileType own = type_of_part(part_at(page, i));
        if ((own == FILE_UNKNOWN || file_type_is_document(own)) &&
            (own == FILE_HTML || !main || type_of_part(main) != FILE_HTML))
            main = part_at(page, page->main_part = i);
    }
    if (cause || !main)
        return cause ? cause : "none of its parts is a document";
    for (uint32_t i = page->parts.count; i-- > 0;) {
        Location location;
        if (part_at(page, i)->location.length &&
            resolve(main->location, part_at(page, i)->location, &location))
            map_put(&page->part_ids, key_of(&location), i + 1);
        if (part_at(page, i)->id.length)
            map_put(&page->part_ids, slice_hash_folded(part_at(page, i)->id), i + 1);
    }
    *type = type_of_part(main) == FILE_UNKNOWN ? FILE_HTML : type_of_part(main);
    page_read_part(page, main, page->location.path, &page->source);
    return NULL;
}

void page_read_part(Page *page, const MimePart *part, const char *name, Source *source) {
    source->name = arena_copy(&page->memory, slice_of(name));
    source->text = arena_copy(&page->memory, part->content);
    decode_source(&page->engine->decoder, source, mime_parameter(part->type, ';', "charset"), &page->memory,
                  &page->diagnostics);
}

const MimePart *page_part_named(const Page *page, Slice name) {
    int index;
    return slice_starts_with(name, PART_NAME) && slice_to_integer(slice_skip(name, strlen(PART_NAME)), 0,
                                                                  (int)page->parts.count - 1, &index)
               ? part_at(page, (uint32_t)index)
               : NULL;
}

bool page_find_part(const Page *page, Slice base, Slice url, Location *location) {
    if (!page->parts.count)
        return false;
    const MimePart *from = page_part_named(page, base);
    if (!from || !from->location.length || slice_starts_with(from->location, "cid:"))
        from = part_at(page, page->main_part);
    uint32_t found = resolve(from->location, url, location) ? map_get(&page->part_ids, key_of(location)) : 0;
    if (!found && slice_starts_with(url, "cid:"))
        found = map_get(&page->part_ids, slice_hash_folded(slice_skip(url, strlen("cid:"))));
    location->scheme = SCHEME_OTHER;
    snprintf(location->path, sizeof location->path, PART_NAME "%d", (int)found - 1);
    return found;
}

bool page_next_loose_sheet(const Page *page, uint32_t *index, Location *location) {
    for (; *index < page->parts.count && *index < LIMIT_SHEETS; ++*index) {
        const MimePart *sheet = part_at(page, *index);
        Slice name = sheet->location.length ? path_name(url_without_query(sheet->location)) : sheet->id;
        bool is_loose = type_of_part(sheet) == FILE_SHEET;
        for (uint32_t i = 0; is_loose && name.length && i < page->parts.count; i++)
            is_loose = type_of_part(part_at(page, i)) == FILE_PICTURE ||
                       slice_find(part_at(page, i)->content, name) == part_at(page, i)->content.length;
        if (!is_loose)
            continue;
        snprintf(location->path, sizeof location->path, PART_NAME "%u", (*index)++);
        return true;
    }
    return false;
}
