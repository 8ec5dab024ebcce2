/* A page's pictures: sizes from their headers at layout, pixels only when painted. */
#include "browser/page.h"
#include "image/header.h"

#include "style/packed.h"

static HeaderResult read_header(const Page *page, const PageFile *file, PictureHeader *header) {
    char start[1024];
    size_t length = 0;
    HeaderResult result = HEADER_NEEDS_MORE;
    if (!file->inside.length &&
        set_read(&page->engine->set, file->path, start, sizeof start, &length) == LOAD_OK)
        result = picture_header_read((Slice){start, length}, header);
    /* A camera puts its own data, with a thumbnail, before a JPEG's size. */
    for (size_t wanted = 1 << 13; result == HEADER_NEEDS_MORE && length < file->bytes;
         length = wanted, wanted *= 8) {
        Slice bytes = page_file_read(page, file, wanted);
        result = picture_header_read(bytes, header);
        page_file_release(file, bytes);
    }
    return result;
}

const char *page_measure_picture(const Page *page, PageFile *file) {
    PictureHeader header = {0};
    if (file->bytes > LIMIT_PICTURE_BYTES)
        return "the file is larger than 64 MB";
    LoadStatus status =
        read_header(page, file, &header) == HEADER_FOUND ? LOAD_OK : page_file_status(page, file);
    const char *cause = status == LOAD_OK ? picture_header_fault(&header) : load_status_text(status);
    file->size = cause ? (NaturalSize){0} : header.size;
    file->is_drawing = header.format == FORMAT_SVG;
    return cause;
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

PictureId page_find_picture(void *context, Slice base, Slice url, NaturalSize *size) {
    Page *page = context;
    uint64_t key = hash_mix(slice_hash(base), slice_hash(url));
    PictureId id = map_get(&page->picture_ids, key);
    if (!id) {
        Location location = {0};
        FileInfo info;
        LoadStatus status = page_follow(page, base, url, &location, &info);
        PageFile *file = page_add_file(page, status == LOAD_NOT_LOCAL ? "" : location.path,
                                       status == LOAD_OK ? &info : NULL);
        if (!file || !map_put(&page->picture_ids, key, page->files.count))
            return 0;
        id = page->files.count;
        const char *cause = status != LOAD_OK || info.is_folder
                                ? load_status_text(status ? status : LOAD_NOT_A_FILE)
                                : page_measure_picture(page, file);
        if (cause && status != LOAD_PENDING)
            report(page, base, url, SEVERITY_WARNING, cause);
    }
    PageFile *file = page_file(page, id);
    /* An inline drawing's URL is written anew by each layout. */
    if (file->is_data_url)
        file->inside = url;
    if (file->size.width)
        *size = file->size;
    return file->size.width ? id : 0;
}

void page_find_backgrounds(Page *page) {
    const Names *names = &page->tree.names;
    for (StyleId id = STYLE_INITIAL; id < page->cascade.styles.count; id++) {
        const Style *style = cascade_style(&page->cascade, id);
        for (size_t i = 0; i < PACKED_COUNT(names, style->background_images, Image); i++) {
            Reference picture = PACKED_AT(names, style->background_images, Image, i).source;
            if (picture.url)
                page_find_picture(page, names_text(names, picture.base), names_text(names, picture.url),
                                  &(NaturalSize){0});
        }
    }
}

PictureRequest page_picture_request(const Page *page, const PageFile *file, Size shown) {
    return pictures_request(&page->engine->pictures, page_file_key(file),
                            file->is_drawing ? shown : (Size){file->size.width, file->size.height}, shown);
}

/* False if it must be decoded now. So must one that came and has gone again, or pictures that do not fit in
 * the cache together would push each other out for ever. */
static bool wish_for(Page *page, PictureId id, PictureRequest request) {
    if (!page->defers_decoding || page_file(page, id)->arrived_in == page->scene_number + 1)
        return false;
    for (size_t i = 0; i < page->wish_count; i++)
        if (page->wishes[i].id == id && page->wishes[i].request.key == request.key)
            return true;
    if (page->wish_count == COUNT_OF(page->wishes))
        return false;
    page->wishes[page->wish_count++] = (PictureWish){id, request};
    return true;
}

static void keep_animating(Page *page, PictureId id, int delay) {
    for (size_t i = 0; i < page->animation_count; i++)
        if (page->animations[i].id == id)
            return;
    if (page->animation_count < LIMIT_ANIMATIONS)
        page->animations[page->animation_count++] = (Animation){id, delay, 0};
}

Picture page_picture(void *context, PictureId id, Size shown) {
    Page *page = context;
    Pictures *pictures = &page->engine->pictures;
    PageFile *file = page_file(page, id);
    Picture picture = {0};
    if (shown.width <= 0 || shown.height <= 0 || !file->size.width)
        return picture;
    PictureRequest request = page_picture_request(page, file, shown);
    if (!pictures_find(pictures, request, file->frame, &picture)) {
        if (wish_for(page, id, request))
            return picture;
        Slice bytes = page_file_read(page, file, SIZE_MAX);
        DecodeOptions options = pictures_options(pictures, request);
        pictures_store(pictures, request, decode_picture(&pictures->codecs, bytes, &options));
        page_file_release(file, bytes);
        pictures_find(pictures, request, file->frame, &picture);
    }
    if (picture.delay)
        keep_animating(page, id, picture.delay);
    if (picture.bitmap.pixels)
        return picture;
    diagnostics_report(&page->diagnostics, SEVERITY_WARNING,
                       &(Source){.name = slice_of(file->inside.length ? page->location.path : file->path)},
                       NULL,
                       file->inside.length ? "a picture inside it is damaged" : "the picture is damaged");
    file->size = (NaturalSize){0};
    page->has_lost_picture = true;
    return picture;
}
