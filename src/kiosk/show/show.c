#include "kiosk/show/show.h"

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

/* It is for a visitor to say how an exhibit goes on from there. */
static bool awaits_button(const Show *show) {
    if (!shows_part(show) || show->is_sign)
        return false;
    return page_viewing(show->view->page)->staging.is_exhibit &&
           !page_viewing(show->view->page)->staging.time;
}

int64_t show_time(const Show *show) {
    /* PowerPoint too starts again after so long. */
    enum { EXHIBIT_PATIENCE = 5 * MINUTE, SHORTEST_BUILD = 2000 };
    if (show_is_in_step(show))
        return show->turn.until - show->turn.since;
    const Page *page = show->view->page;
    const Staging *staging = &page_viewing(page)->staging;
    const Slide *slide = show_slide(show, show->sequencer.step);
    int64_t usual = show_duration(show, show->sequencer.step.entry);
    if (awaits_button(show))
        return playlist_count(&show->playlist) == 1 ? EXHIBIT_PATIENCE : usual;
    if (staging->time && (staging->is_passing || staging->is_exhibit || !slide->duration))
        return staging->is_passing ? staging->time : time_later(show->shortest, staging->time);
    if (staging->shares > 1)
        return slide->duration ? time_later(show->shortest, usual / staging->shares)
                               : time_later(SHORTEST_BUILD, usual / staging->shares);
    int screen = int_max(1, page->setup.viewport.height);
    return show->is_sign && show->view->level == LEVEL_PAGE && !slide->duration
               ? usual * int_max(screen, page->list.size.height) / screen
               : usual;
}

int64_t show_media_time_left(const Page *page) {
    return page_viewing(page)->staging.awaits_media ? page_recordings_time_left(&page->recordings) : 0;
}

static int64_t duration_of(const void *context, Step step) {
    const Show *show = context;
    bool ends_by_itself =
        show->view->page && page_own_player(show->view->page) && !show_slide(show, step)->duration;
    if (ends_by_itself)
        return NEVER;
    return show->view->page ? show_time(show) : show_duration(show, step.entry);
}

void show_start(Show *show, const Settings *settings, const View *view, int64_t shortest) {
    static const Programme slides = {count_slides, count_parts, .is_due = is_due, .duration = duration_of};
    show->settings = settings;
    show->view = view;
    show->shortest = shortest;
    show->sequencer = sequencer_of(&slides, show);
    show->prepared = NO_STEP;
}

static Sequencer as_shown(const Show *show) {
    Sequencer sequencer = show->sequencer;
    if (shows_part(show))
        sequencer.step.part = page_viewing(show->view->page)->part;
    return sequencer;
}

Step show_peek(const Show *show, int direction, int64_t now) {
    Sequencer sequencer = as_shown(show);
    const Slide *slide = show_slide(show, sequencer.step);
    int build = shows_part(show) ? page_viewing(show->view->page)->staging.next_build : 0;
    if (direction > 0 && build && slide && slide_is_due(slide, now))
        return (Step){sequencer.step.entry, sequencer.step.part, build};
    return interludes_peek(&show->interludes, &show->playlist, sequencer, direction, now);
}

Step show_next(const Show *show, int64_t now) {
    if (show_is_in_step(show))
        return show->next_turn.step;
    Sequencer sequencer = show->sequencer;
    sequencer.step.part = LAST_PART;
    return awaits_button(show) ? interludes_peek(&show->interludes, &show->playlist, sequencer, 1, now)
                               : show_peek(show, 1, now);
}

void show_note_turn(Show *show, Step step, int64_t now) {
    if (!step.build)
        interludes_note_turn(&show->interludes, &show->playlist, as_shown(show), step, now);
}

void show_move_on(Show *show, int64_t now) {
    Step next = show_next(show, now);
    show_note_turn(show, next, now);
    sequencer_move_to(&show->sequencer, next, now);
}

int64_t show_next_hours(const Show *show, int64_t now) {
    const Playlist *playlist = &show->playlist;
    int64_t next = NEVER;
    for (int i = 0; playlist->has_schedules && i < playlist_count(playlist); i++)
        if (playlist_slide(playlist, i)->schedule)
            next = time_earlier(next, schedule_next_change(playlist_slide(playlist, i)->schedule, now));
    return next;
}

void show_close(Show *show) {
    playlist_close(&show->playlist);
    timetable_close(&show->timetable);
}

static Plan plan_of(const Show *show, int64_t away) {
    bool shuffles = show->settings->shuffle && show->view->level == LEVEL_PAGE;
    return (Plan){&show->playlist, show->settings->slide_time, show->shortest, shuffles, away};
}

bool show_follow_clock(Show *show, int64_t away, int64_t now) {
    enum { ASKING_INTERVAL = 40 };
    Plan plan = plan_of(show, away);
    TimedStep before = show->turn;
    bool is_measured = timetable_measure(&show->timetable, &plan, show->view->all->engine);
    TimedStep turn = timetable_find(&show->timetable, &plan, now);
    int64_t ends_at = time_earlier(turn.until, show_next_hours(show, now));
    show->looks_again_at = is_measured ? ends_at : time_earlier(ends_at, now + ASKING_INTERVAL);
    show->next_turn = ends_at == NEVER ? turn : timetable_find(&show->timetable, &plan, ends_at);
    show->turn = turn;
    return !step_equal(turn.step, before.step) || turn.pace.start != before.pace.start;
}

void show_stand_in(Show *show, int64_t away, int turns) {
    Plan plan = plan_of(show, away);
    TimedStep earlier = show->turn;
    while (turns-- > 0)
        earlier = timetable_find(&show->timetable, &plan, earlier.since - 1);
    sequencer_go(&show->sequencer, earlier.step, earlier.since);
    show->stand_in_pace = earlier.pace;
}

static Pace pace_of(const Show *show, Step step) {
    return step_equal(step, show->turn.step) ? show->turn.pace : show->stand_in_pace;
}

/* A part past the last counts as that. */
Location show_location(const Show *show, Step step) {
    const Slide *slide = show_slide(show, step);
    Slice path = slice_of(slide->path);
    Location location = location_of_file(path);
    int part = slide->page ? slide->page : step.part;
    location.scheme = url_is_web(path) ? SCHEME_WEB : SCHEME_FILE;
    if (format_has_parts(format_by_name(path)) || (part > 1 && part < LAST_PART) || step.build)
        format_name_part(&location, part, step.build);
    return location;
}

PictureLook show_look(const Show *show, Step step) {
    return (PictureLook){.is_slide = true,
                         .pace = pace_of(show, step),
                         .fills = show->settings->slide_fit == SLIDES_FILL,
                         .caption = show_slide(show, step)->caption,
                         .is_named = show->settings->captions && show->view->level == LEVEL_PAGE};
}

void show_prepare(Show *show, Draft *draft, int64_t now, int64_t due) {
    const Page *shown = show->view->page;
    Step next = show_next(show, now);
    /* What a server sends now may be out of date by its turn. */
    if (!show_slide(show, next) || step_equal(next, show->sequencer.step) ||
        (url_is_web(slice_of(show_slide(show, next)->path)) && next.entry != show->sequencer.step.entry))
        return;
    if (!draft->setup_key || !step_equal(next, show->prepared)) {
        Location location = show_location(show, next);
        PictureLook look = show_look(show, next);
        look.pace = show->next_turn.pace;
        draft_load(draft, show->view, (PageSetup){shown->setup.viewport, shown->setup.zoom, .look = look},
                   &location);
        show->prepared = next;
    }
    Player *player = draft->setup_key ? page_own_player(draft->view.page) : NULL;
    if (!player)
        return;
    player->leader = show_is_in_step(show) ? NULL : page_own_player(shown);
    player->prepare_at = due;
}
