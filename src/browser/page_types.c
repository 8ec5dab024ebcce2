/* What a location holds, and whether it can be shown. */
#include "browser/page.h"
#include "image/header.h"
#include "style/stream.h"

enum { SNIFFED_BYTES = 4096 };

/* The start of a file as text, in `memory`. */
static Slice read_start(Page *page, const char *path, char *memory, size_t size) {
    Source source;
    Ledger ledger = {0};
    Arena arena = arena_over(memory, size, "", &ledger);
    source_read(&source, &page->engine->set, path, &arena, &page->engine->decoder, &(Diagnostics){0});
    return source.text;
}

FileType page_type_of(Page *page, const char *path) {
    WebLabels labels = set_labels(&page->engine->set, path);
    FileType type = mime_file_type(slice_of(labels.type), slice_of(path));
    if (type == FILE_CONTROL)
        return FILE_UNSHOWABLE;
    if (type == FILE_TEXT && page->reads_text_as_markup)
        return FILE_HTML;
    if (type != FILE_UNKNOWN)
        return type;
    char buffer[2 * SNIFFED_BYTES];
    size_t length;
    PictureHeader header;
    set_read(&page->engine->set, path, buffer, SNIFFED_BYTES, &length);
    picture_header_read((Slice){buffer, length}, &header);
    if (header.format)
        return FILE_PICTURE;
    Slice text = slice_trim_start(read_start(page, path, buffer, sizeof buffer));
    for (size_t i = 0; i < text.length; i++)
        if ((uint8_t)text.data[i] < '\t')
            return FILE_UNSHOWABLE;
    if (slice_starts_with(text, "<?xml"))
        return FILE_XML;
    return slice_starts_with(text, "<") || page->reads_text_as_markup ? FILE_HTML
           : slice_starts_with(text, "%PDF")                          ? FILE_UNSHOWABLE
                                                                      : FILE_TEXT;
}

/* A stream sheet may name its own document. */
static LoadStatus follow_sheet(Page *page, Location *location) {
    char buffer[32 * SNIFFED_BYTES];
    Slice document = stream_sheet_document(read_start(page, location->path, buffer, sizeof buffer));
    Location target;
    FileInfo info;
    LoadStatus status =
        document.length ? set_follow(&page->engine->set, slice_of(location->path), document, &target, &info)
                        : LOAD_UNSHOWABLE;
    if (status != LOAD_OK)
        return status;
    if (info.is_folder || !file_type_is_document(page_type_of(page, target.path)))
        return LOAD_UNSHOWABLE;
    string_set(target.sheet, sizeof target.sheet, slice_of(location->path));
    if (location->fragment[0])
        memcpy(target.fragment, location->fragment, sizeof target.fragment);
    *location = target;
    return LOAD_OK;
}

LoadStatus page_locate(Page *page, Location *location) {
    const DocumentSet *set = &page->engine->set;
    if (!location_is_document(location))
        return location->scheme == SCHEME_OWN && page->write_own && !strcmp(location->path, "search")
                   ? LOAD_OK
                   : LOAD_NOT_LOCAL;
    FileInfo info;
    LoadStatus status = set_find(set, location->path, &info);
    if (status != LOAD_OK ||
        (info.is_folder && (!strcmp(location->query, "list") || !set_find_index(set, location->path, &info))))
        return status;
    FileType type = page_type_of(page, location->path);
    char first;
    size_t length;
    return type == FILE_SHEET        ? follow_sheet(page, location)
           : type == FILE_UNSHOWABLE ? LOAD_UNSHOWABLE
                                     : set_read(set, location->path, &first, 1, &length);
}
