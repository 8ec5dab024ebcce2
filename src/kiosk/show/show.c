#include "kiosk/show/show.h"

#include <stdio.h>

Slide *show_slide(const Show *show, Step step) {
    return step.entry >= 0 && step.entry < playlist_count(&show->playlist)
               ? playlist_slide(&show->playlist, step.entry)
               : NULL;
}

static int count_slides(const void *show) {
    return playlist_count(&((const Show *)show)->playlist);
}

static bool shows_part(const Show *show) {
    const Page *page = show->view->page;
    return page && page_viewing(page)->turns && page->setup.look.is_slide;
}

/* Only the document can tell, once it shows. */
static int count_parts(const void *context, int entry) {
    const Show *show = context;
    return shows_part(show) && !playlist_slide(&show->playlist, entry)->page
               ? page_viewing(show->view->page)->part_count
               : 0;
}

static bool is_due(const void *show, int entry, int64_t time) {
    return slide_is_due(playlist_slide(&((const Show *)show)->playlist, entry), time);
}

int64_t show_duration(const Show *show, int entry) {
    int64_t own = playlist_slide(&show->playlist, entry)->duration;
    return time_later(show->shortest, own ? own : show->settings->slide_time);
}

static int64_t duration_of(const void *context, Step step) {
    const Show *show = context;
    bool ends_by_itself =
        show->view->page && page_own_player(show->view->page) && !show_slide(show, step)->duration;
    return ends_by_itself ? NEVER : show_duration(show, step.entry);
}

void show_start(Show *show, const Settings *settings, const View *view, int64_t shortest) {
    static const Programme slides = {count_slides, count_parts, .is_due = is_due, .duration = duration_of};
    show->settings = settings;
    show->view = view;
    show->shortest = shortest;
    show->sequencer = sequencer_of(&slides, show);
    show->prepared = NO_STEP;
}

Step show_peek(const Show *show, int direction, int64_t now) {
    Sequencer sequencer = show->sequencer;
    if (shows_part(show))
        sequencer.step.part = page_viewing(show->view->page)->part;
    return sequencer_peek(&sequencer, direction, now);
}

int64_t show_next_hours(const Show *show, int64_t now) {
    const Playlist *playlist = &show->playlist;
    int64_t next = NEVER;
    for (int i = 0; playlist->has_schedules && i < playlist_count(playlist); i++)
        if (playlist_slide(playlist, i)->schedule)
            next = time_earlier(next, schedule_next_change(playlist_slide(playlist, i)->schedule, now));
    return next;
}

/* A part past the last counts as that. */
Location show_location(const Show *show, Step step) {
    const Slide *slide = show_slide(show, step);
    Slice path = slice_of(slide->path);
    Location location = location_of_file(path);
    int part = slide->page ? slide->page : step.part;
    location.scheme = url_is_web(path) ? SCHEME_WEB : SCHEME_FILE;
    if (format_has_parts(format_by_name(path)) || (part > 1 && part < LAST_PART))
        snprintf(location.fragment, sizeof location.fragment, "page=%d", part);
    return location;
}

PictureLook show_look(const Show *show, Step step) {
    return (PictureLook){.is_slide = true,
                         .fills = show->settings->slide_fit == SLIDES_FILL,
                         .caption = show_slide(show, step)->caption,
                         .is_named = show->settings->captions && show->view->level == LEVEL_PAGE};
}

void show_prepare(Show *show, Draft *draft, int64_t now, int64_t due) {
    const Page *shown = show->view->page;
    Step next = show_peek(show, 1, now);
    /* What a server sends now may be out of date by its turn. */
    if (!show_slide(show, next) || step_equal(next, show->sequencer.step) ||
        url_is_web(slice_of(show_slide(show, next)->path)))
        return;
    if (!draft->setup_key || !step_equal(next, show->prepared)) {
        Location location = show_location(show, next);
        draft_load(draft, show->view,
                   (PageSetup){shown->setup.viewport, shown->setup.zoom, .look = show_look(show, next)},
                   &location);
        show->prepared = next;
    }
    Player *player = draft->setup_key ? page_own_player(draft->view.page) : NULL;
    if (!player)
        return;
    player->leader = page_own_player(shown);
    player->prepare_at = due;
}
