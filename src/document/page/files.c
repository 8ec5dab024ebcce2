#include "document/page/files.h"

#include "sources/sets/data_url.h"

#include <inttypes.h>
#include <stdio.h>

#define DATA_NAME "data:"

void page_files_reset(PageFiles *files, const DocumentSet *set, Arena memory) {
    files->set = set;
    files->records = pool_carve(&memory, arena_share(&memory, 36), sizeof(PageFile), memory.purpose);
    files->names = arena_carve(&memory, SIZE_MAX, memory.purpose);
    files->parts.count = 0;
    files->awaits_sheet = false;
}

PageFile *page_files_add(PageFiles *files, const char *path, const FileInfo *info) {
    Slice copy = arena_copy(&files->names, (Slice){path, strlen(path) + 1});
    PageFile *file = copy.length ? POOL_ADD(&files->records, PageFile) : NULL;
    if (!file)
        return NULL;
    file->content.path = copy.data;
    if (info) {
        file->content.size = info->size;
        file->version = info->version;
        file->is_camera = file->is_outdated = info->is_camera;
    }
    const MimePart *part = parts_named(&files->parts, slice_of(path));
    file->content.is_data_url = slice_starts_with(copy, DATA_NAME);
    if (part)
        file->content.inside = part->content;
    else if (file->content.is_data_url)
        file->content.inside = files->last_data_url;
    return file;
}

uint32_t page_files_add_data(PageFiles *files, const char *path, const FileInfo *info) {
    uint32_t id = 1;
    while (id <= files->records.count &&
           (!page_file(files, id)->is_data || strcmp(page_file(files, id)->content.path, path) != 0))
        id++;
    if (id > files->records.count && !page_files_add(files, path, info))
        return 0;
    page_file(files, id)->is_data = true;
    page_file(files, id)->version = info ? info->version : 0;
    return id;
}

void page_files_note_script(PageFiles *files, const char *path, const FileInfo *info) {
    PageFile *file = NULL;
    for (uint32_t id = 1; id <= files->records.count && !file; id++)
        if (page_file(files, id)->is_script && !strcmp(page_file(files, id)->content.path, path))
            file = page_file(files, id);
    if (!file && !(file = page_files_add(files, path, info)))
        return;
    file->is_script = true;
    file->version = info ? info->version : 0;
}

LoadStatus page_files_find(PageFiles *files, char path[LIMIT_URL_BYTES], FileInfo *info) {
    LoadStatus status = set_find(files->set, path, info);
    page_files_add(files, path, status == LOAD_OK ? info : NULL);
    return status;
}

LoadStatus page_files_follow(PageFiles *files, Slice base, Slice url, Location *location, FileInfo *info) {
    if (data_url_is(url)) {
        files->last_data_url = url;
        *info = (FileInfo){.size = url.length, .version = slice_hash(url)};
        *location = (Location){.scheme = SCHEME_OTHER};
        snprintf(location->path, sizeof location->path, DATA_NAME "%016" PRIx64, info->version);
        return LOAD_OK;
    }
    if (slice_starts_with(url, "#") && content_is_member(url)) {
        *location = (Location){.scheme = SCHEME_OTHER};
        snprintf(location->path, sizeof location->path, "%.*s%.*s", SLICE_ARGUMENTS(base),
                 SLICE_ARGUMENTS(url));
        return content_is_member(slice_of(location->path))
                   ? content_find_member(files->set, location->path, info)
                   : LOAD_TOO_LONG;
    }
    if (!parts_find(&files->parts, base, url, location))
        return set_follow(files->set, parts_document_of(&files->parts, base), url, location, info);
    Slice content = parts_named(&files->parts, slice_of(location->path))->content;
    *info = (FileInfo){.size = content.length, .version = slice_hash(content)};
    return content.length ? LOAD_OK : LOAD_MISSING;
}

const char *page_files_describe(PageFiles *files, const char *path, LoadStatus status) {
    if (status != LOAD_BAD_REDIRECT)
        return load_status_text(status);
    LoadFault fault = set_describe(files->set, path, status);
    Slice kept = arena_copy(&files->names, (Slice){fault.text, strlen(fault.text) + 1});
    return kept.length ? kept.data : load_status_text(status);
}

/* Asks for the file again. `version` is 0 unless it is there. */
static LoadStatus examine(const PageFiles *files, const PageFile *file, uint64_t *version) {
    char path[LIMIT_URL_BYTES];
    FileInfo info = {.version = file->version};
    string_set(path, sizeof path, slice_of(file->content.path));
    bool is_inside = file->content.inside.length || content_is_member(slice_of(path));
    LoadStatus status = is_inside ? LOAD_OK : set_find(files->set, path, &info);
    *version = status == LOAD_OK ? info.version : 0;
    return status;
}

/* None is left out, so that a server is asked about them all at once. */
Staleness page_files_staleness(const PageFiles *files) {
    Staleness staleness = STALE_NOTHING;
    for (uint32_t id = 1; id <= files->records.count; id++) {
        const PageFile *file = page_file(files, id);
        uint64_t version;
        if (examine(files, file, &version) != LOAD_PENDING && version != file->version)
            staleness |= file->is_data ? STALE_DATA : STALE_CONTENT;
    }
    return staleness;
}

void page_files_take_data(PageFiles *files) {
    for (uint32_t id = 1; id <= files->records.count; id++) {
        PageFile *file = page_file(files, id);
        uint64_t version;
        if (file->is_data && examine(files, file, &version) != LOAD_PENDING)
            file->version = version;
    }
}

bool page_files_use_servers(const PageFiles *files) {
    for (uint32_t id = 1; id <= files->records.count; id++)
        if (url_is_web(slice_of(page_file(files, id)->content.path)))
            return true;
    return false;
}

static bool has_lacked(const PageFiles *files, LoadStatus status_now) {
    for (uint32_t id = 1; id <= files->records.count; id++) {
        const PageFile *file = page_file(files, id);
        if (!file->version && url_is_web(slice_of(file->content.path)) &&
            examine(files, file, &(uint64_t){0}) == status_now)
            return true;
    }
    return false;
}

bool page_files_are_awaited(const PageFiles *files) {
    return has_lacked(files, LOAD_PENDING);
}

bool page_files_have_grown(const PageFiles *files) {
    uint64_t version;
    return has_lacked(files, LOAD_OK) && examine(files, page_file(files, 1), &version) == LOAD_OK &&
           version == page_file(files, 1)->version;
}

bool page_files_include(const PageFiles *files, uint64_t file_key) {
    for (uint32_t id = 1; id <= files->records.count; id++)
        if (page_file_key(page_file(files, id)) == file_key)
            return true;
    return false;
}

bool page_files_went_without(const PageFiles *files, const char *path) {
    for (uint32_t id = 1; id <= files->records.count; id++)
        if (!page_file(files, id)->version && !strcmp(page_file(files, id)->content.path, path))
            return true;
    return false;
}

bool page_files_have_path(const PageFiles *files, const char *path) {
    for (uint32_t id = 1; id <= files->records.count; id++)
        if (page_file(files, id)->version && !strcmp(page_file(files, id)->content.path, path))
            return true;
    return false;
}

bool page_files_have_new_program(const PageFiles *files) {
    for (uint32_t id = 1; id <= files->records.count; id++) {
        const PageFile *file = page_file(files, id);
        uint64_t version;
        if ((id == 1 || file->is_script) && examine(files, file, &version) != LOAD_PENDING &&
            version != file->version)
            return true;
    }
    return false;
}
