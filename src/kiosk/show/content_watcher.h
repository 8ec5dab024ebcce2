/* Keeps watch on the places where a change matters: under --media, the set's root, and the page's files. */
#pragma once

#include "document/page/page.h"
#include "platform/loop.h"
#include "sources/sets/watcher.h"

typedef struct {
    const char *media; /* absolute, or empty */
    Watcher watcher;
    Watcher slide_folders; /* opened when there first is one */
    Watch changes, mounts, slide_changes;
    Timer quiet;
} ContentWatcher;

/* `on_change` runs once things have been quiet for a moment. */
void content_watcher_start(ContentWatcher *content_watcher, Loop *loop, const char *media,
                           Callback on_change);
void content_watcher_close(ContentWatcher *content_watcher);

/* Replaces what is watched for the page. */
void content_watcher_follow(ContentWatcher *content_watcher, const Page *page);

/* The folders whose files are slides stay watched whatever page shows, until they are forgotten. */
void content_watcher_add_slide_folder(void *content_watcher, const char *path);
void content_watcher_forget_slide_folders(ContentWatcher *content_watcher);
