/* Hears of changes in folders, through inotify, and of mounts. It says only that something happened. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int changes; /* readable after a change */
    int mounts;  /* has POLLPRI after a mount or unmount; -1 until asked for */
    int watches[64];
    size_t count, stale_count; /* the first `stale_count` have not been asked for again since watcher_begin */
} Watcher;

void watcher_open(Watcher *watcher);
void watcher_close(Watcher *watcher);
void watcher_hear_mounts(Watcher *watcher);

/* The folders added between these two calls replace those that were watched. */
void watcher_begin(Watcher *watcher);
void watcher_add(Watcher *watcher, const char *folder);
void watcher_end(Watcher *watcher);

/* Until the watcher is closed, and as many as the kernel allows. Returns the watch, or -1. */
int watcher_add_for_good(const Watcher *watcher, const char *folder);

/* Whether any folder changed since the last call. Does not wait. */
bool watcher_take(Watcher *watcher);
