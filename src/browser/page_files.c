/* The files that a page is made from. A data: URL counts as one, with a name made from its hash. */
#include "browser/page.h"
#include "load/data_url.h"

#include <inttypes.h>
#include <stdio.h>

#define DATA_NAME "data:"

PageFile *page_add_file(Page *page, const char *path, const FileInfo *info) {
    Slice copy = arena_copy(&page->file_names, (Slice){path, strlen(path) + 1});
    PageFile *file = copy.length ? POOL_ADD(&page->files, PageFile) : NULL;
    if (file)
        *file = page_file_of(copy.data, info);
    const MimePart *part = page_part_named(page, slice_of(path));
    if (file && (part || slice_starts_with(copy, DATA_NAME))) {
        file->inside = part ? part->content : page->last_data_url;
        file->is_data_url = !part;
    }
    return file;
}

LoadStatus page_follow(Page *page, Slice base, Slice url, Location *location, FileInfo *info) {
    if (!data_url_is(url) && page_find_part(page, base, url, location)) {
        Slice content = page_part_named(page, slice_of(location->path))->content;
        *info = (FileInfo){.size = content.length, .version = slice_hash(content)};
        return content.length ? LOAD_OK : LOAD_MISSING;
    }
    if (!data_url_is(url))
        return set_follow(&page->engine->set,
                          page_part_named(page, base) ? slice_of(page->location.path) : base, url, location,
                          info);
    page->last_data_url = url;
    *info = (FileInfo){.size = url.length, .version = slice_hash(url)};
    *location = (Location){.scheme = SCHEME_OTHER};
    snprintf(location->path, sizeof location->path, DATA_NAME "%016" PRIx64, info->version);
    return LOAD_OK;
}

Slice page_file_read(const Page *page, const PageFile *file, size_t most) {
    size_t length = 0, capacity = file->bytes < most ? (size_t)file->bytes : most;
    char *bytes = memory_reserve((size_t)file->bytes);
    if (bytes && file->is_data_url)
        length = data_url_read(file->inside, bytes, capacity);
    else if (bytes && file->inside.length)
        memcpy(bytes, file->inside.data, length = capacity);
    else if (bytes)
        set_read(&page->engine->set, file->path, bytes, capacity, &length);
    return (Slice){bytes, length};
}

LoadStatus page_file_status(const Page *page, const PageFile *file) {
    char first;
    return file->inside.length ? LOAD_OK : set_read(&page->engine->set, file->path, &first, 1, &(size_t){0});
}

void page_file_release(const PageFile *file, Slice bytes) {
    memory_release((void *)bytes.data, (size_t)file->bytes);
}

/* Asks for the file again. `version` is 0 unless it is there. */
static LoadStatus examine(const Page *page, const PageFile *file, uint64_t *version) {
    char path[LIMIT_URL_BYTES];
    FileInfo info = {.version = file->version};
    string_set(path, sizeof path, slice_of(file->path));
    LoadStatus status = file->inside.length ? LOAD_OK : set_find(&page->engine->set, path, &info);
    *version = status == LOAD_OK ? info.version : 0;
    return status;
}

/* None is left out, so that a server is asked about them all at once. */
bool page_is_stale(const Page *page) {
    bool is_stale = false;
    for (PictureId id = 1; id <= page->files.count; id++) {
        uint64_t version;
        is_stale |= examine(page, page_file(page, id), &version) != LOAD_PENDING &&
                    version != page_file(page, id)->version;
    }
    return is_stale;
}

static bool has_lacked(const Page *page, LoadStatus status_now) {
    for (PictureId id = 1; id <= page->files.count; id++)
        if (!page_file(page, id)->version && url_is_web(slice_of(page_file(page, id)->path)) &&
            examine(page, page_file(page, id), &(uint64_t){0}) == status_now)
            return true;
    return false;
}

bool page_awaits_files(const Page *page) {
    return has_lacked(page, LOAD_PENDING);
}

bool page_has_gained(const Page *page) {
    uint64_t version;
    return has_lacked(page, LOAD_OK) && examine(page, page_file(page, 1), &version) == LOAD_OK &&
           version == page_file(page, 1)->version;
}

void page_keep_files(const Page *page, bool replaces) {
    for (PictureId id = page->files.count; page->engine->web && id; id--)
        if (page_file(page, id)->version && url_is_web(slice_of(page_file(page, id)->path)))
            web_keep(page->engine->web, page_file(page, id)->path, replaces);
}
