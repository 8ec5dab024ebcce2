#include "sources/sets/local_set.h"

#include "sources/sets/folder_set.h"
#include "sources/sets/zip_set.h"

#include <limits.h>
#include <stdlib.h>

static LoadStatus refuse(const DocumentSet *set, const char *path, FileInfo *info) {
    (void)set;
    (void)path;
    (void)info;
    return LOAD_UNREADABLE;
}

static bool may_open_now(const DocumentSet *set) {
    FileInfo info = {0};
    file_info(set->root, &info);
    return info.version != set->version;
}

/* Nothing is ever found in it, so nothing is read. */
static const SetOperations unopened = {.info = refuse, .is_outdated = may_open_now};

bool local_set_is_root(const char *path) {
    FileInfo info;
    return file_info(path, &info) == LOAD_OK && (info.is_folder || slice_ends_with(slice_of(path), ".zip"));
}

static const char *open_root(DocumentSet *opened, const char *root) {
    char real[PATH_MAX];
    FileInfo info = {0};
    if (!string_set(opened->root, sizeof opened->root, slice_of(root)))
        return load_status_text(LOAD_TOO_LONG);
    LoadStatus status = file_info(root, &info);
    opened->version = info.version;
    if (status != LOAD_OK)
        return load_status_text(status);
    if (!realpath(root, real) || !string_set(opened->real_root, sizeof opened->real_root, slice_of(real)))
        return load_status_text(LOAD_UNREADABLE);
    if (!info.is_folder)
        return zip_set_open(opened);
    folder_set_open(opened);
    return NULL;
}

const char *local_set_open(DocumentSet *set, const char *root) {
    DocumentSet opened = {.is_confined = true};
    const char *cause = open_root(&opened, root);
    if (cause)
        opened.operations = &unopened;
    set_replace(set, &opened);
    return cause;
}

void local_set_split_fragment(Location *location) {
    Slice path = slice_of(location->path), name = path_name(path);
    size_t mark = slice_find_last_byte(name, '#');
    if (location->scheme != SCHEME_FILE || mark == name.length ||
        file_info(location->path, &(FileInfo){0}) != LOAD_MISSING)
        return;
    Location split = location_of_file(slice_between(path.data, name.data + mark));
    string_set(split.fragment, sizeof split.fragment, slice_skip(name, mark + 1));
    if (file_info(split.path, &(FileInfo){0}) == LOAD_OK)
        *location = split;
}

const char *local_set_open_around(DocumentSet *set, const Location *location) {
    Slice folder = location->scheme == SCHEME_FILE ? slice_of(location->path) : SLICE("");
    if (folder.length && local_set_is_root(location->path))
        return local_set_open(set, location->path);
    /* A path may lead into a zip, or through folders that are not there. */
    char root[LIMIT_URL_BYTES];
    do {
        folder = path_folder(folder);
        string_set(root, sizeof root, folder.length ? folder : SLICE("/"));
    } while (folder.length && !local_set_is_root(root));
    const char *cause = local_set_open(set, root);
    set->is_confined = cause || slice_ends_with(folder, ".zip");
    return cause;
}
