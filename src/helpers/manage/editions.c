#include "helpers/manage/editions.h"

#include "helpers/manage/home.h"
#include "helpers/manage/screen.h"
#include "helpers/manage/tree.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void editions_lock(void) {
    pthread_mutex_lock(&lock);
}

void editions_unlock(void) {
    pthread_mutex_unlock(&lock);
}

static int sync_path(const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    int fault = file >= 0 && fsync(file) == 0 ? 0 : errno;
    if (file >= 0)
        close(file);
    return fault;
}

/* The file, and each folder on the way to it. */
static int sync_file(void *folder, const char *name, const struct stat *status) {
    Path path;
    int fault = 0;
    (void)status;
    path_join(path, sizeof path, slice_of(folder), slice_of(name));
    for (size_t length = strlen(path); !fault && length >= strlen(folder);
         length = path_folder(slice_of(path)).length) {
        path[length] = '\0';
        fault = sync_path(path);
    }
    return fault;
}

static int exchange(const char *first, const char *second) {
    mkdir(second, 0700);
    return renameat2(AT_FDCWD, first, AT_FDCWD, second, RENAME_EXCHANGE) == 0 ? 0 : errno;
}

/* With the lock held. Publishing the same again must not cost the version before. */
static int install(const char *folder) {
    bool is_new = tree_version(folder, NULL) != tree_version(PUBLISHED, NULL);
    int fault = is_new ? tree_walk(folder, sync_file, (void *)folder) : 0;
    if (is_new && !fault && !(fault = exchange(folder, PUBLISHED))) {
        screen_tell("desk ", "published");
        exchange(folder, PREVIOUS);
        fault = sync_path(".");
    }
    tree_remove(folder);
    return fault;
}

static int link_into(void *folder, const char *name, const struct stat *status) {
    (void)status;
    return tree_link(DRAFT, folder, name);
}

int editions_publish_draft(void) {
    Path folder;
    int fault = tree_make_work(folder);
    if (fault)
        return fault;
    editions_lock();
    if ((fault = tree_walk(DRAFT, link_into, folder)))
        tree_remove(folder);
    else
        fault = install(folder);
    editions_unlock();
    return fault;
}

int editions_publish(const char *folder) {
    editions_lock();
    int fault = install(folder);
    editions_unlock();
    return fault;
}

int editions_bring_back(void) {
    editions_lock();
    int fault = exchange(PREVIOUS, PUBLISHED);
    editions_unlock();
    screen_tell("desk ", "published");
    return fault ? fault : sync_path(".");
}
