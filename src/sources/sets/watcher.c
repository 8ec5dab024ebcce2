#include "sources/sets/watcher.h"

#include "base/slice.h"

#include <fcntl.h>
#include <sys/inotify.h>
#include <unistd.h>

void watcher_open(Watcher *watcher) {
    *watcher = (Watcher){.changes = inotify_init1(IN_NONBLOCK | IN_CLOEXEC), .mounts = -1};
}

void watcher_close(Watcher *watcher) {
    if (watcher->changes >= 0)
        close(watcher->changes);
    if (watcher->mounts >= 0)
        close(watcher->mounts);
}

/* inotify says nothing when a stick is mounted over a folder, but proc(5) has this file signal it. */
void watcher_hear_mounts(Watcher *watcher) {
    watcher->mounts = open("/proc/self/mounts", O_RDONLY | O_CLOEXEC);
}

void watcher_begin(Watcher *watcher) {
    watcher->stale_count = watcher->count;
}

int watcher_add_for_good(const Watcher *watcher, const char *folder) {
    return inotify_add_watch(watcher->changes, folder,
                             IN_CREATE | IN_DELETE | IN_CLOSE_WRITE | IN_MOVE | IN_ATTRIB | IN_DELETE_SELF |
                                 IN_MOVE_SELF | IN_ONLYDIR);
}

void watcher_add(Watcher *watcher, const char *folder) {
    if (watcher->count == COUNT_OF(watcher->watches))
        return;
    int watch = watcher_add_for_good(watcher, folder);
    if (watch < 0)
        return;
    size_t index = 0;
    while (index < watcher->count && watcher->watches[index] != watch)
        index++;
    if (index == watcher->count)
        watcher->watches[watcher->count++] = watch;
    if (index >= watcher->stale_count)
        return;
    watcher->watches[index] = watcher->watches[--watcher->stale_count];
    watcher->watches[watcher->stale_count] = watch;
}

void watcher_end(Watcher *watcher) {
    for (size_t i = 0; i < watcher->stale_count; i++)
        inotify_rm_watch(watcher->changes, watcher->watches[i]);
    watcher->count -= watcher->stale_count;
    memmove(watcher->watches, watcher->watches + watcher->stale_count,
            watcher->count * sizeof *watcher->watches);
    watcher->stale_count = 0;
}

bool watcher_take(Watcher *watcher) {
    char buffer[4096];
    bool changed = false;
    for (ssize_t size; (size = read(watcher->changes, buffer, sizeof buffer)) > 0;) {
        for (ssize_t at = 0; at < size;) {
            struct inotify_event event;
            memcpy(&event, buffer + at, sizeof event);
            /* Removing a watch is reported too. */
            changed |= event.mask != IN_IGNORED;
            at += (ssize_t)(sizeof event + event.len);
        }
    }
    return changed;
}
