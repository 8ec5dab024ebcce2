#include "kiosk/lookout.h"

#include <poll.h>

/* Files are copied in bursts, so a change is acted on once they have been quiet for this long. */
enum { QUIET_TIME = 250, MOST_WATCHED_MEDIA = 16 };

static void note_mount(void *lookout) {
    timer_set(&((Lookout *)lookout)->quiet, QUIET_TIME);
}

static void note_change(void *context) {
    Lookout *lookout = context;
    bool has_slides_changed = lookout->slide_changes.descriptor >= 0 && watcher_take(&lookout->slide_folders);
    if (watcher_take(&lookout->watcher) || has_slides_changed)
        timer_set(&lookout->quiet, QUIET_TIME);
}

void lookout_start(Lookout *lookout, Loop *loop, const char *media, Callback on_change) {
    lookout->media = media;
    watcher_open(&lookout->watcher);
    if (media[0])
        watcher_hear_mounts(&lookout->watcher);
    loop_add_timer(loop, &lookout->quiet, on_change.run, on_change.context);
    loop_add_watch(loop, &lookout->changes, lookout->watcher.changes, note_change, lookout);
    loop_add_watch(loop, &lookout->mounts, lookout->watcher.mounts, note_mount, lookout);
    lookout->mounts.events = POLLPRI;
    loop_add_watch(loop, &lookout->slide_changes, -1, note_change, lookout);
}

void lookout_add_slide_folder(void *context, const char *path) {
    Lookout *lookout = context;
    if (lookout->slide_changes.descriptor < 0)
        watcher_open(&lookout->slide_folders);
    lookout->slide_changes.descriptor = lookout->slide_folders.changes;
    watcher_add_for_good(&lookout->slide_folders, path);
}

void lookout_forget_slide_folders(Lookout *lookout) {
    if (lookout->slide_changes.descriptor >= 0)
        watcher_close(&lookout->slide_folders);
    lookout->slide_changes.descriptor = -1;
}

void lookout_close(Lookout *lookout) {
    lookout_forget_slide_folders(lookout);
    watcher_close(&lookout->watcher);
}

typedef struct {
    Watcher *watcher;
    const char *folder;
    size_t count;
} MediaWatch;

static bool watch_entry(void *context, Slice name) {
    MediaWatch *watch = context;
    char path[LIMIT_URL_BYTES];
    if (path_join(path, sizeof path, slice_of(watch->folder), name))
        watcher_add(watch->watcher, path);
    return ++watch->count < MOST_WATCHED_MEDIA;
}

/* Watches the folder of `path`, or the nearest above it that exists. */
static void watch_folder_of(Watcher *watcher, Slice path) {
    char folder[LIMIT_URL_BYTES];
    FileInfo info = {0};
    while (path.length && !info.is_folder) {
        path = path_folder(path);
        string_set(folder, sizeof folder, path.length ? path : SLICE("/"));
        if (file_info(folder, &info) == LOAD_OK && info.is_folder)
            watcher_add(watcher, folder);
    }
}

static void watch_files(Watcher *watcher, const PageFiles *files) {
    const DocumentSet *set = files->set;
    Slice previous = SLICE("");
    for (uint32_t id = 1; id <= files->records.count; id++) {
        Slice path = slice_of(page_file(files, id)->content.path);
        bool is_reachable = !set->is_confined || path_is_within(path, slice_of(set->root));
        if (is_reachable && slice_starts_with(path, "/") && !slice_equal(path_folder(path), previous))
            watch_folder_of(watcher, path);
        previous = path_folder(path);
    }
}

void lookout_follow(Lookout *lookout, const Page *page) {
    const DocumentSet *set = &page->engine->set;
    Watcher *watcher = &lookout->watcher;
    watcher_begin(watcher);
    if (lookout->media[0]) {
        watch_folder_of(watcher, slice_of(lookout->media));
        watcher_add(watcher, lookout->media);
        folder_list(lookout->media, watch_entry, &(MediaWatch){watcher, lookout->media, 0});
    }
    if (set_is_on_disk(set)) {
        if (set->is_confined)
            watch_folder_of(watcher, slice_of(set->root));
        watcher_add(watcher, set->root);
        watcher_add(watcher, page->location.path);
        FOR_EACH_PART(page, part)
        watch_files(watcher, &part->files);
    }
    watcher_end(watcher);
}
