#include "helpers/manage/tree.h"

#include "helpers/manage/home.h"
#include "platform/replace.h"
#include "sources/sets/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* `path` is longer than `root_length` by each folder on the way, so that bounds the recursion. */
static int walk(const char *path, size_t root_length, TreeVisitor visit, void *context) {
    struct dirent **entries;
    int count = scandir(path, &entries, NULL, versionsort), result = 0;
    for (int i = 0; i < count; i++) {
        Path inner;
        struct stat status;
        if (!result && entries[i]->d_name[0] != '.' &&
            path_join(inner, sizeof inner, slice_of(path), slice_of(entries[i]->d_name)) &&
            lstat(inner, &status) == 0)
            result = S_ISDIR(status.st_mode)   ? walk(inner, root_length, visit, context)
                     : S_ISREG(status.st_mode) ? visit(context, inner + root_length + 1, &status)
                                               : 0;
        free(entries[i]);
    }
    if (count >= 0)
        free(entries);
    return count >= 0 || errno == ENOENT ? result : errno;
}

int tree_walk(const char *folder, TreeVisitor visit, void *context) {
    return walk(folder, strlen(folder), visit, context);
}

typedef struct {
    uint64_t version;
    size_t count;
} Survey;

static int add_version(void *context, const char *name, const struct stat *status) {
    Survey *survey = context;
    survey->version =
        hash_mix(hash_mix(survey->version, slice_hash(slice_of(name))),
                 hash_pair(status->st_ino, (uint64_t)status->st_mtim.tv_nsec + (uint64_t)status->st_size));
    survey->count++;
    return 0;
}

uint64_t tree_version(const char *folder, size_t *count) {
    Survey survey = {0};
    tree_walk(folder, add_version, &survey);
    if (count)
        *count = survey.count;
    return survey.version;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

int tree_remove(const char *path) {
    enum { OPEN_FOLDERS = 16 };
    return nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) == 0 ? 0 : errno;
}

int tree_make_way(const char *folder, const char *name, Path path) {
    Path above;
    if (!path_join(path, sizeof(Path), slice_of(folder), slice_of(name)))
        return ENAMETOOLONG;
    string_set(above, sizeof above, path_folder(slice_of(path)));
    folder_make(above);
    return 0;
}

int tree_link(const char *from, const char *to, const char *name) {
    Path old, new;
    path_join(old, sizeof old, slice_of(from), slice_of(name));
    int fault = tree_make_way(to, name, new);
    return fault || link(old, new) == 0 ? fault : errno;
}

int tree_make_work(Path path) {
    string_set(path, sizeof(Path), SLICE(WORK "/XXXXXX"));
    return mkdtemp(path) ? 0 : errno;
}

int tree_open_work(Path path) {
    string_set(path, sizeof(Path), SLICE(WORK "/XXXXXX"));
    return mkostemp(path, O_CLOEXEC);
}

int tree_store(const char *path, Slice text) {
    Path draft;
    int file = tree_open_work(draft);
    if (file < 0)
        return errno;
    close(file);
    return file_replace(path, draft, 0600, text);
}

Slice tree_recall(const char *path, char *buffer, size_t capacity) {
    size_t length = 0;
    file_read(path, buffer, capacity - 1, &length);
    buffer[length] = '\0';
    return (Slice){buffer, length};
}
