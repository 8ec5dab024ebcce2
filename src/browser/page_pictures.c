/* A page's pictures: sizes from their headers at layout, pixels only when painted. */
#include "browser/page.h"
#include "image/header.h"

const char *page_measure_picture(Page *page, const char *path, const FileInfo *info, Size *size) {
    char start[1024];
    size_t length;
    LoadStatus status =
        info->is_folder ? LOAD_NOT_A_FILE : set_read(&page->engine->set, path, start, sizeof start, &length);
    if (status != LOAD_OK)
        return load_status_text(status);
    if (info->size > LIMIT_PICTURE_BYTES)
        return "the file is larger than 64 MB";
    HeaderResult result = picture_header_read((Slice){start, length}, size);
    /* A camera puts its own data, with a thumbnail, before a JPEG's size. */
    for (size_t wanted = 1 << 17;
         result == HEADER_NEEDS_MORE && length < info->size && wanted / 8 < info->size + (1 << 17);
         wanted *= 8) {
        char *buffer = memory_reserve(wanted);
        result = buffer && set_read(&page->engine->set, path, buffer, wanted, &length) == LOAD_OK
                     ? picture_header_read((Slice){buffer, length}, size)
                     : HEADER_UNKNOWN;
        memory_release(buffer, wanted);
    }
    if (result != HEADER_FOUND || size->width <= 0 || size->height <= 0)
        return "it is not a PNG, JPEG, GIF, WebP or BMP picture";
    return (int64_t)size->width * size->height > LIMIT_PICTURE_PIXELS ||
                   int_max(size->width, size->height) > UINT16_MAX
               ? "it has more than 64 million pixels"
               : NULL;
}

static void report(Page *page, Slice base, Slice url, Severity severity, const char *cause) {
    enum { MOST_SEARCHES = 500 };
    Source *source = &page->tree.source;
    for (uint32_t i = 0; i < page->rules.sheets.count; i++) {
        Source *sheet = &POOL_AT(&page->rules.sheets, Sheet, i)->source;
        if (slice_equal(sheet->name, base) && !slice_equal(source->name, base))
            source = sheet;
    }
    /* A URL from a sheet is a copy by now, so its place has to be looked for. */
    size_t offset = (uintptr_t)url.data - (uintptr_t)source->text.data;
    if (offset >= source->text.length && page->files.count < MOST_SEARCHES)
        offset = slice_find(source->text, url);
    diagnostics_report(&page->diagnostics, severity, source,
                       offset < source->text.length ? source->text.data + offset : NULL,
                       "cannot show the picture \"%.*s\": %s", SLICE_ARGUMENTS(slice_head(url, 100)), cause);
}

PictureId page_find_picture(void *context, Slice base, Slice url, Size *size) {
    Page *page = context;
    uint64_t key = hash_mix(slice_hash(base), slice_hash(url));
    PictureId id = map_get(&page->picture_ids, key);
    if (!id) {
        Location location = {0};
        FileInfo info;
        LoadStatus status = set_follow(&page->engine->set, base, url, &location, &info);
        PageFile *file = page_add_file(page, status == LOAD_NOT_LOCAL ? "" : location.path,
                                       status == LOAD_OK ? &info : NULL);
        if (!file || !map_put(&page->picture_ids, key, page->files.count))
            return 0;
        id = page->files.count;
        const char *cause = status == LOAD_OK ? page_measure_picture(page, location.path, &info, &file->size)
                                              : load_status_text(status);
        if (cause) {
            file->size = (Size){0};
            report(page, base, url, SEVERITY_WARNING, cause);
        }
    }
    const PageFile *file = POOL_AT(&page->files, PageFile, id - 1);
    if (file->size.width)
        *size = file->size;
    return file->size.width ? id : 0;
}

Picture page_picture(void *context, PictureId id, Size shown) {
    Page *page = context;
    Engine *engine = page->engine;
    const PageFile *file = POOL_AT(&page->files, PageFile, id - 1);
    uint64_t key = hash_mix(slice_hash(slice_of(file->path)), file->version);
    Picture picture = {0};
    if (shown.width <= 0 || shown.height <= 0 ||
        pictures_find(&engine->pictures, key, file->size, shown, &picture))
        return picture;
    size_t length = 0, capacity = (size_t)file->bytes;
    char *bytes = memory_reserve(capacity);
    if (bytes)
        set_read(&engine->set, file->path, bytes, capacity, &length);
    picture = pictures_decode(&engine->pictures, key, file->size, shown, (Slice){bytes, length});
    memory_release(bytes, capacity);
    if (!picture.bitmap.pixels)
        diagnostics_report(&page->diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(file->path)},
                           NULL, "the picture is damaged");
    return picture;
}
