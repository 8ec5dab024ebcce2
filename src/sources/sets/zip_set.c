#include "sources/sets/zip_set.h"

#include "sources/sets/archive.h"

static Slice within_root(const DocumentSet *set, const char *path) {
    return slice_skip(slice_of(path), strlen(set->root) + 1);
}

LoadStatus zip_set_info(const DocumentSet *set, const char *path, FileInfo *info) {
    return archive_info(set->handle, within_root(set, path), info);
}

LoadStatus zip_set_read(const DocumentSet *set, const char *path, char *buffer, size_t capacity,
                        size_t *length) {
    return archive_read(set->handle, within_root(set, path), buffer, capacity, length);
}

LoadStatus zip_set_list(const DocumentSet *set, const char *path, NameVisitor visit, void *context) {
    return archive_list(set->handle, within_root(set, path), visit, context);
}

FileSpan zip_set_open_span(const DocumentSet *set, const char *path) {
    return archive_open_span(set->handle, within_root(set, path));
}

void zip_set_rename(DocumentSet *set) {
    archive_use_language(set->handle, slice_of(set->language));
}

void zip_set_close(DocumentSet *set) {
    archive_close(set->handle);
}

static bool duplicate(DocumentSet *set) {
    return !zip_set_open(set);
}

static bool is_outdated(const DocumentSet *set) {
    FileInfo info;
    return file_info(set->root, &info) != LOAD_OK || info.version != set->version;
}

static const SetOperations operations = {.info = zip_set_info,
                                         .read = zip_set_read,
                                         .list = zip_set_list,
                                         .open_span = zip_set_open_span,
                                         .duplicate = duplicate,
                                         .is_outdated = is_outdated,
                                         .rename = zip_set_rename,
                                         .close = zip_set_close};

const char *zip_set_open(DocumentSet *opened) {
    const char *cause;
    opened->operations = &operations;
    opened->handle = archive_open(opened->root, &cause);
    return opened->handle ? NULL : cause;
}
