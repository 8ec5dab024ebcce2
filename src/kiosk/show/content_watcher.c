#include "kiosk/show/content_watcher.h"

#include <poll.h>

/* Files are copied in bursts, so a change is acted on once they have been quiet for this long. */
enum { QUIET_TIME = 250, MOST_WATCHED_MEDIA = 16 };

static void note_mount(void *content_watcher) {
    timer_set(&((ContentWatcher *)content_watcher)->quiet, QUIET_TIME);
}

static void note_change(void *context) {
    ContentWatcher *content_watcher = context;
    bool has_slides_changed =
        content_watcher->slide_changes.descriptor >= 0 && watcher_take(&content_watcher->slide_folders);
    if (watcher_take(&content_watcher->watcher) || has_slides_changed)
        timer_set(&content_watcher->quiet, QUIET_TIME);
}

void content_watcher_start(ContentWatcher *content_watcher, Loop *loop, const char *media,
                           Callback on_change) {
    content_watcher->media = media;
    watcher_open(&content_watcher->watcher);
    if (media[0])
        watcher_hear_mounts(&content_watcher->watcher);
    loop_add_timer(loop, &content_watcher->quiet, on_change.run, on_change.context);
    loop_add_watch(loop, &content_watcher->changes, content_watcher->watcher.changes, note_change,
                   content_watcher);
    loop_add_watch(loop, &content_watcher->mounts, content_watcher->watcher.mounts, note_mount,
                   content_watcher);
    content_watcher->mounts.events = POLLPRI;
    loop_add_watch(loop, &content_watcher->slide_changes, -1, note_change, content_watcher);
}

void content_watcher_add_slide_folder(void *context, const char *path) {
    ContentWatcher *content_watcher = context;
    if (content_watcher->slide_changes.descriptor < 0)
        watcher_open(&content_watcher->slide_folders);
    content_watcher->slide_changes.descriptor = content_watcher->slide_folders.changes;
    watcher_add_for_good(&content_watcher->slide_folders, path);
}

void content_watcher_forget_slide_folders(ContentWatcher *content_watcher) {
    if (content_watcher->slide_changes.descriptor >= 0)
        watcher_close(&content_watcher->slide_folders);
    content_watcher->slide_changes.descriptor = -1;
}

void content_watcher_close(ContentWatcher *content_watcher) {
    content_watcher_forget_slide_folders(content_watcher);
    watcher_close(&content_watcher->watcher);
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

void content_watcher_follow(ContentWatcher *content_watcher, const Page *page) {
    const DocumentSet *set = &page->engine->set;
    Watcher *watcher = &content_watcher->watcher;
    watcher_begin(watcher);
    if (content_watcher->media[0]) {
        watch_folder_of(watcher, slice_of(content_watcher->media));
        watcher_add(watcher, content_watcher->media);
        folder_list(content_watcher->media, watch_entry, &(MediaWatch){watcher, content_watcher->media, 0});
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
