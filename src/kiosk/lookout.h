/* Keeps watch on the places where a change matters: under --media, the set's root, and the page's files. */
#pragma once

#include "base/loop.h"
#include "page/page.h"
#include "sets/watcher.h"

typedef struct {
    const char *media; /* absolute, or empty */
    Watcher watcher;
    Watcher slide_folders; /* opened when there first is one */
    Watch changes, mounts, slide_changes;
    Timer quiet;
} Lookout;

/* `on_change` runs once things have been quiet for a moment. */
void lookout_start(Lookout *lookout, Loop *loop, const char *media, Callback on_change);
void lookout_close(Lookout *lookout);

/* Replaces what is watched for the page. */
void lookout_follow(Lookout *lookout, const Page *page);

/* The folders whose files are slides stay watched whatever page shows, until they are forgotten. */
void lookout_add_slide_folder(void *lookout, const char *path);
void lookout_forget_slide_folders(Lookout *lookout);
