/* Pictures that change after they were first painted: those decoded off the input thread, and animations. */
#include "browser/browser.h"
#include "browser/own_pages.h"

static size_t read_file(const char *path, char *bytes, size_t size) {
    size_t length;
    file_read(path, bytes, size, &length);
    return length;
}

/* A plain file is read by the worker too, since a stick can be slow. */
static bool start_decoding(Browser *browser, const PageFile *file, PictureRequest request) {
    Engine *engine = browser->engine;
    DecodeJob job = {.size = (size_t)file->bytes, .options = pictures_options(&engine->pictures, request)};
    if (file->inside.length || !set_is_plain_file(&engine->set, file->path)) {
        Slice bytes = page_file_read(&browser->page, file, SIZE_MAX);
        job.bytes = (char *)bytes.data;
        job.length = bytes.length;
    } else {
        job.bytes = memory_reserve(job.size);
        job.read = read_file;
        string_set(job.path, sizeof job.path, slice_of(file->path));
    }
    browser->arrivals.request = request;
    return worker_start(&engine->pictures.worker, &job);
}

static void decode_next_slide(Browser *browser) {
    const Kiosk *kiosk = &browser->kiosk;
    Engine *engine = browser->engine;
    if (!kiosk->is_playing || browser->arrivals.has_looked_ahead)
        return;
    browser->arrivals.has_looked_ahead = true;
    int next = playlist_next(&kiosk->playlist, kiosk->slide, 1, browser->now + browser->clock_offset);
    char path[LIMIT_URL_BYTES];
    FileInfo info;
    if (next < 0 || !string_set(path, sizeof path, slice_of(playlist_slide(&kiosk->playlist, next)->path)) ||
        name_file_type(slice_of(path)) != FILE_PICTURE || set_find(&engine->set, path, &info) != LOAD_OK)
        return;
    PageFile file = page_file_of(path, &info);
    if (page_measure_picture(&browser->page, &file))
        return;
    Rect place = own_page_picture_place(browser->page.viewport, file.size);
    PictureRequest request = page_picture_request(&browser->page, &file, (Size){place.width, place.height});
    if (!pictures_find(&engine->pictures, request, 0, &(Picture){0}))
        start_decoding(browser, &file, request);
}

/* The first wish stays on the list while it is being decoded. Returns whether any was granted. */
static bool grant_wishes(Browser *browser) {
    Page *page = &browser->page;
    Pictures *pictures = &browser->engine->pictures;
    bool has_granted = false;
    for (; page->wish_count && !pictures->worker.is_busy;
         memmove(page->wishes, page->wishes + 1, --page->wish_count * sizeof *page->wishes)) {
        PictureWish wish = page->wishes[0];
        if (!view_shows_picture(&browser->view, wish.id))
            continue;
        if (!pictures_find(pictures, wish.request, 0, &(Picture){0}) &&
            start_decoding(browser, page_file(page, wish.id), wish.request))
            break;
        page_file(page, wish.id)->arrived_in = page->scene_number + 1;
        view_note_picture(&browser->view, wish.id);
        has_granted = true;
    }
    return has_granted;
}

static void time_animations(Browser *browser) {
    Page *page = &browser->page;
    browser->timers[TIMER_ANIMATION] = NEVER;
    for (Animation *animation = page->animations; animation < page->animations + page->animation_count;
         animation++) {
        if (!animation->due)
            animation->due = browser->now + animation->delay;
        if (animation->due < browser->timers[TIMER_ANIMATION])
            browser->timers[TIMER_ANIMATION] = animation->due;
    }
}

bool arrivals_advance(Browser *browser) {
    Pictures *pictures = &browser->engine->pictures;
    time_animations(browser);
    if (!browser->page.defers_decoding)
        return false;
    if (worker_is_done(&pictures->worker))
        pictures_store(pictures, browser->arrivals.request, worker_finish(&pictures->worker));
    bool has_granted = grant_wishes(browser);
    if (!has_granted && !pictures->worker.is_busy)
        decode_next_slide(browser);
    return has_granted;
}

void arrivals_wait(Browser *browser) {
    Pictures *pictures = &browser->engine->pictures;
    while (browser_show(browser), browser->page.wish_count)
        pictures_store(pictures, browser->arrivals.request, worker_finish(&pictures->worker));
}

/* Painting a frame asks for the next, so an animation that is not seen stops by itself. */
void arrivals_animate(Browser *browser) {
    Page *page = &browser->page;
    for (size_t i = page->animation_count; i-- > 0;) {
        if (page->animations[i].due > browser->now)
            continue;
        page_file(page, page->animations[i].id)->frame++;
        view_note_picture(&browser->view, page->animations[i].id);
        page->animations[i] = page->animations[--page->animation_count];
    }
}
