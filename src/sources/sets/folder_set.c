#include "sources/sets/folder_set.h"

#include <limits.h>
#include <stdlib.h>

static LoadStatus info_of(const DocumentSet *set, const char *path, FileInfo *info) {
    char real[PATH_MAX];
    if (set->is_confined && realpath(path, real) && !path_is_within(slice_of(real), slice_of(set->real_root)))
        return LOAD_OUTSIDE;
    return file_info(path, info);
}

static LoadStatus read_file(const DocumentSet *set, const char *path, char *buffer, size_t capacity,
                            size_t *length) {
    (void)set;
    return file_read(path, buffer, capacity, length);
}

static LoadStatus list_folder(const DocumentSet *set, const char *path, NameVisitor visit, void *context) {
    (void)set;
    return folder_list(path, visit, context);
}

static int open_file(const DocumentSet *set, const char *path) {
    (void)set;
    return file_open(path);
}

static const SetOperations operations = {
    .info = info_of, .read = read_file, .list = list_folder, .open = open_file};

const DocumentSet set_of_machine = {.operations = &operations};

void folder_set_open(DocumentSet *opened) {
    opened->operations = &operations;
}
