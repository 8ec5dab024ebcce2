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
    if (file && slice_starts_with(copy, DATA_NAME))
        file->data_url = page->last_data_url;
    return file;
}

LoadStatus page_follow(Page *page, Slice base, Slice url, Location *location, FileInfo *info) {
    if (!data_url_is(url))
        return set_follow(&page->engine->set, base, url, location, info);
    page->last_data_url = url;
    *info = (FileInfo){.size = url.length, .version = slice_hash(url)};
    *location = (Location){.scheme = SCHEME_OTHER};
    snprintf(location->path, sizeof location->path, DATA_NAME "%016" PRIx64, info->version);
    return LOAD_OK;
}

Slice page_file_read(const Page *page, const PageFile *file, size_t most) {
    size_t length = 0, capacity = file->bytes < most ? (size_t)file->bytes : most;
    char *bytes = memory_reserve((size_t)file->bytes);
    if (bytes && file->data_url.length)
        length = data_url_read(file->data_url, bytes, capacity);
    else if (bytes)
        set_read(&page->engine->set, file->path, bytes, capacity, &length);
    return (Slice){bytes, length};
}

void page_file_release(const PageFile *file, Slice bytes) {
    memory_release((void *)bytes.data, (size_t)file->bytes);
}

bool page_is_stale(const Page *page) {
    for (uint32_t i = 0; i < page->files.count; i++) {
        const PageFile *file = POOL_AT(&page->files, PageFile, i);
        char path[LIMIT_URL_BYTES];
        FileInfo info;
        string_set(path, sizeof path, slice_of(file->path));
        if (!file->data_url.length &&
            (set_find(&page->engine->set, path, &info) == LOAD_OK ? info.version : 0) != file->version)
            return true;
    }
    return false;
}
