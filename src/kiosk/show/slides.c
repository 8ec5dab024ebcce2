/* The show says which slide's turn it is. This file joins that to the browser: it builds the next slide
 * out of sight, turns to it, passes over those that fail, and pauses for a visitor. */
#include "kiosk/show/slides.h"

#include "document/formats/extract.h"
#include "document/formats/formats.h"
#include "document/formats/pdf.h"
#include "document/page/locate.h"
#include "kiosk/show/conversions.h"
#include "kiosk/show/show.h"
#include "kiosk/show/slide_recordings.h"
#include "shell/compositor/change.h"

#include <stdio.h>
#include <stdlib.h>

enum { SHORTEST_SLIDE = 200, SHORTEST_SHOWING = 10000, TRIES_AT_ONCE = 16 };

static View *view_of(const Slides *slides) {
    return &session_stage(slides->session)->view;
}

static int64_t time_of(const Slides *slides) {
    return loop_unix_time(view_of(slides)->all->loop);
}

static bool is_running(const Slides *slides) {
    return slides->is_playing && !view_of(slides)->all->is_blank;
}

static int entry_of(const Slides *slides) {
    return slides->show.sequencer.step.entry;
}

/* In milliseconds. The clock may have been set meanwhile. */
static int64_t time_gone(const Slides *slides) {
    return time_later(0, time_of(slides) - slides->show.sequencer.since);
}

static Draft *draft_of(const Slides *slides) {
    return &slides->session->navigation.draft;
}

static void stop_timers(Slides *slides) {
    timer_stop(&slides->turn_timer);
    timer_stop(&slides->hours_timer);
    timer_stop(&slides->scroll_timer);
    timer_stop(&slides->prepare_timer);
}

/* The toolbar is hidden while they play, and an exhibit has buttons of its own. */
static void set_playing(Slides *slides, bool is_playing) {
    Toolbar *toolbar = &session_ui(slides->session)->toolbar;
    slides->is_playing = is_playing;
    slides->is_as_shown = false;
    bool is_exhibit = slides_exist(slides) && page_viewing(session_page(slides->session))->staging.is_exhibit;
    slides->session->navigation.wants_toolbar =
        slides->show.settings->toolbar && !is_playing && !slides->show.is_sign && !is_exhibit;
    toolbar->slides = is_playing ? SLIDES_PLAY : SLIDES_PAUSED;
    if (!slides_exist(slides))
        toolbar->slides = SLIDES_NONE;
    if (slides->show.is_sign)
        toolbar->slides = SLIDES_PLAY;
    stop_timers(slides);
    if (!is_playing && draft_of(slides)->setup_key && draft_of(slides)->view.page->setup.look.is_slide)
        draft_drop(draft_of(slides));
}

/* A page taller than the screen rests at its top, goes down evenly, and rests at its end. */
static void scroll_on(void *context) {
    Slides *slides = context;
    View *view = view_of(slides);
    stage_finish_layout(session_stage(slides->session));
    int64_t distance = view->page->list.size.height - view_viewport(view).height;
    int64_t duration = show_time(&slides->show);
    int64_t travel = duration - 2 * (duration / 8), gone = time_gone(slides) - duration / 8;
    if (distance <= 0)
        return;
    bool keeps_own_time = !page_own_player(view->page) && !show_is_in_step(&slides->show);
    /* It has grown since it came. */
    if (!timer_is_set(&slides->turn_timer) && keeps_own_time) {
        slides->show.sequencer.since = time_of(slides);
        gone = -duration / 8;
    }
    if (keeps_own_time)
        timer_set(&slides->turn_timer, time_later(0, duration - time_gone(slides)));
    int64_t y = time_earlier(distance, distance * time_later(0, gone) / travel);
    view_scroll_to(view, (Point){0, (int)y});
    int64_t next_pixel = ((y + 1) * travel + distance - 1) / distance - gone;
    if (y < distance)
        timer_set(&slides->scroll_timer, time_later(FRAME_TIME, next_pixel));
}

static void watch_hours(Slides *slides) {
    const Playlist *playlist = &slides->show.playlist;
    int64_t time = time_of(slides);
    for (int i = 0; playlist->has_schedules && i < playlist_count(playlist); i++)
        playlist_slide(playlist, i)->was_shown &= slide_is_due(playlist_slide(playlist, i), time);
    timer_set_by_clock(&slides->hours_timer, show_next_hours(&slides->show, time));
}

static Step next_step(const Slides *slides, int direction) {
    return show_peek(&slides->show, direction, time_of(slides));
}

static void prepare_next(void *context) {
    Slides *slides = context;
    show_prepare(&slides->show, draft_of(slides), time_of(slides), slides->turn_timer.due);
}

/* In milliseconds. A recording that would go on for ever counts as over. */
static int64_t time_left(const Slides *slides) {
    const Player *player = page_own_player(session_page(slides->session));
    if (!player)
        return time_later(0, show_time(&slides->show) - time_gone(slides));
    return player_ticks_left(player) == NEVER ? 0 : player_ticks_left(player) / TICKS_A_MILLISECOND;
}

static bool has_failed(const Slides *slides) {
    return page_has_failed(session_page(slides->session));
}

/* A sign's one page need not wake it. */
static bool stays_for_ever(const Slides *slides, Step next) {
    const Page *page = session_page(slides->session);
    return slides->show.is_sign && playlist_count(&slides->show.playlist) == 1 &&
           step_equal(next, slides->show.sequencer.step) && !has_failed(slides) && !page->recordings.count &&
           page_viewer(page)->paging != PAGING_ROWS;
}

static void run_timers(Slides *slides) {
    View *view = view_of(slides);
    stop_timers(slides);
    if (!is_running(slides))
        return;
    bool is_in_step = show_is_in_step(&slides->show);
    if (is_in_step)
        timer_set_by_clock(&slides->turn_timer, slides->show.looks_again_at);
    else
        watch_hours(slides);
    if (entry_of(slides) < 0)
        return;
    Step next = show_next(&slides->show, time_of(slides));
    Player *player = page_own_player(view->page);
    if (player && is_in_step)
        player->loops = true;
    else if (player)
        slide_recording_aim(player, playlist_slide(&slides->show.playlist, entry_of(slides)),
                            next.entry == entry_of(slides));
    else if (!is_in_step && !stays_for_ever(slides, next))
        timer_set(&slides->turn_timer, time_left(slides));
    if (view->page->list.size.height > view_viewport(view).height)
        timer_set(&slides->scroll_timer, 0);
    /* Building it would hold up the fade, but a recording must be ready in time. */
    bool is_recording = next.entry >= 0 && slide_is_recording(show_slide(&slides->show, next));
    timer_set(&slides->prepare_timer,
              is_recording
                  ? 0
                  : time_earlier(time_later(0, 2 * FADE_TIME - time_gone(slides)), time_left(slides) / 2));
}

/* An address may have been redirected. */
static bool leads_to(const Slides *slides, const Slide *slide, const Location *location) {
    char path[LIMIT_URL_BYTES];
    string_set(path, sizeof path, slice_of(slide->path));
    if (location->scheme == SCHEME_WEB && url_is_web(slice_of(path)) && strcmp(path, location->path) != 0)
        set_find(&session_page(slides->session)->engine->set, path, &(FileInfo){0});
    return !strcmp(path, location->path);
}

void slides_set_look(Slides *slides, const Location *location, PictureLook *look) {
    Step step = slides->show.sequencer.step;
    const Slide *slide = show_slide(&slides->show, step);
    double scale = look->scale;
    *look = slide && leads_to(slides, slide, location) ? show_look(&slides->show, step)
                                                       : (PictureLook){.has_controls = true};
    look->scale = scale;
}

static void shuffle(Slides *slides, int first, int end) {
    if (!slides->show.settings->shuffle || show_is_in_step(&slides->show))
        return;
    playlist_shuffle(&slides->show.playlist, first, end,
                     hash_pair((uint64_t)time_of(slides), ++slides->shuffles));
    slides->show.prepared = NO_STEP;
}

static bool is_last(const Slides *slides, int index) {
    for (int later = index + 1; later < playlist_count(&slides->show.playlist); later++)
        if (slide_is_due(playlist_slide(&slides->show.playlist, later), time_of(slides)))
            return false;
    return true;
}

/* The last of a round chooses what begins the next, and the first puts the rest in order. So the next slide
 * is always known, and none comes twice in a row. */
static void shuffle_around(Slides *slides, int before, int index) {
    if (index < 0 || !slides->show.settings->shuffle)
        return;
    if (index <= before)
        shuffle(slides, index + 1, playlist_count(&slides->show.playlist));
    else if (is_last(slides, index))
        shuffle(slides, 0, index);
}

/* Whether the screen would look the same if the step were loaded again. */
static bool is_showing(const Slides *slides, Step step) {
    const Page *page = session_page(slides->session);
    const TurningLists *lists = &page->data.lists;
    bool has_turned =
        page_viewer(page)->paging == PAGING_ROWS && lists->count && list_first_row(&lists->list[0]);
    return step_equal(step, slides->show.sequencer.step) && slides->is_as_shown && !has_failed(slides) &&
           !page_viewer(page)->plays && !has_turned && !page_viewing(page)->staging.awaits_media;
}

/* With NO_STEP, the home page. */
static void show(Slides *slides, Step step) {
    Stage *stage = session_stage(slides->session);
    Slide *slide = show_slide(&slides->show, step);
    Location location = slide ? show_location(&slides->show, step) : slides->session->home;
    if (!location.fragment[0] && !strcmp(location.path, slides->session->home.path))
        location = slides->session->home;
    if (!slide && slides->show.is_sign)
        string_set(location.query, sizeof location.query, SLICE(QUIET_QUERY));
    bool is_in_step = show_is_in_step(&slides->show), is_there = !is_in_step && is_showing(slides, step);
    /* From one recording to the next it is a cut, as in a film. */
    bool is_cut = page_viewer(stage->view.page)->plays && slide && slide_is_recording(slide);
    if (slide)
        slide->was_shown = true;
    show_note_turn(&slides->show, step, time_of(slides));
    sequencer_go(&slides->show.sequencer, step, is_in_step ? slides->show.turn.since : time_of(slides));
    slides->is_as_shown = false;
    if (!is_there && !is_cut && is_running(slides))
        stage_begin_transition(stage, (Transition){TRANSITION_FADE, FADE_TIME});
    if (is_there)
        view_scroll_to(&stage->view, (Point){0});
    else
        session_restart(slides->session, &location);
    slides->is_as_shown = slides->is_playing;
    const Page *page = stage->view.page;
    slides->is_awaited = viewing_is_awaited(page_viewing(page));
    /* Nobody is waiting for it, so the last slide may stay for as long as a picture can take. */
    if (slides->is_playing && page_viewer(page)->is_pixels &&
        page_viewing(page)->state != VIEWING_IS_PREPARING)
        stage_hold(stage, (int64_t)LIMIT_PICTURE_SECONDS * 1000);
    else if (slides->is_playing && page->pictures.zones.count)
        stage_hold(stage, PICTURE_PATIENCE);
    run_timers(slides);
}

/* A slide that is due, has not been shown, and whose hours would end before it had had its turn; or -1.
 * `wait` is how long the present slide still has. */
static int find_urgent(const Slides *slides, int64_t wait) {
    const Playlist *playlist = &slides->show.playlist;
    int count = playlist_count(playlist);
    int64_t time = time_of(slides);
    for (int step = 1; playlist->has_schedules && step <= count; step++) {
        int index = (entry_of(slides) + step) % count;
        const Slide *slide = playlist_slide(playlist, index);
        if (!slide_is_due(slide, time))
            continue;
        int64_t turn = time + wait;
        wait += show_duration(&slides->show, index);
        /* It need not be seen for long, but a glimpse will not do. */
        int64_t seen = turn + time_earlier(SHORTEST_SHOWING, show_duration(&slides->show, index));
        if (slide->schedule && !slide->was_shown && schedule_end(slide->schedule, time, seen) < seen)
            return index;
    }
    return -1;
}

static int most_failures(const Slides *slides) {
    return playlist_count(&slides->show.playlist) +
           int_max(0, page_viewing(session_page(slides->session))->part_count - 1);
}

/* A slide that cannot be shown is passed over, so that the screen does not sit on an error. When none can,
 * each gets its time to say why. */
static void skip_failures(Slides *slides, int direction) {
    for (int tries = 0;
         entry_of(slides) >= 0 && has_failed(slides) && ++slides->failures < most_failures(slides); tries++) {
        if (tries == TRIES_AT_ONCE && is_running(slides)) {
            timer_set(&slides->turn_timer, 0);
            return;
        }
        show(slides, next_step(slides, direction));
    }
}

static void stand_in(Slides *slides) {
    while (entry_of(slides) >= 0 && has_failed(slides) &&
           ++slides->failures < int_min(TRIES_AT_ONCE, most_failures(slides))) {
        show_stand_in(&slides->show, 0, slides->failures);
        show(slides, slides->show.sequencer.step);
    }
}

/* Goes to where the clock says, unless it is there. */
static void keep_step(Slides *slides) {
    bool is_new = show_follow_clock(&slides->show, 0, time_of(slides));
    if (is_new || !slides->is_as_shown || has_failed(slides)) {
        slides->failures = 0;
        show(slides, slides->show.turn.step);
        stand_in(slides);
        return;
    }
    slides->show.sequencer.since = slides->show.turn.since;
    run_timers(slides);
}

static bool is_interlude(const Slides *slides, Step step) {
    return show_slide(&slides->show, step) && show_slide(&slides->show, step)->interlude;
}

static void turn_to(Slides *slides, Step next, int direction) {
    if (!has_failed(slides) || slides->failures >= most_failures(slides))
        slides->failures = 0;
    int urgent = is_running(slides) && !show_is_in_step(&slides->show) ? find_urgent(slides, 0) : -1;
    if (urgent >= 0)
        next = (Step){urgent, 1, 0};
    bool turns_page =
        next.entry == entry_of(slides) && (next.build || next.part > slides->show.sequencer.step.part);
    if (direction > 0 && !turns_page && !is_interlude(slides, next) &&
        !is_interlude(slides, slides->show.sequencer.step))
        shuffle_around(slides, entry_of(slides), next.entry);
    show(slides, next);
    skip_failures(slides, direction);
}

void slides_turn(Slides *slides, int direction) {
    if (show_is_in_step(&slides->show))
        slides->show.stand_in_pace = (Pace){time_of(slides), time_of(slides)};
    turn_to(slides, next_step(slides, direction), direction);
    /* The clock has its way again when the present turn is over. */
    slides->is_as_shown &= !show_is_in_step(&slides->show);
}

void slides_go_on(Slides *slides) {
    if (show_is_in_step(&slides->show))
        keep_step(slides);
    else
        slides_turn(slides, 1);
}

void slides_measure_again(Slides *slides) {
    slides->show.timetable.measured = 0;
    if (show_is_in_step(&slides->show) && is_running(slides))
        timer_set(&slides->turn_timer, 0);
}

void slides_follow_page(Slides *slides) {
    Page *page = session_page(slides->session);
    conversions_request(page->engine, &slides->asker, &slides->show.playlist, int_max(0, entry_of(slides)));
    if (show_is_in_step(&slides->show)) {
        if (is_running(slides) && slides->is_as_shown) {
            run_timers(slides);
            stand_in(slides);
        }
        return;
    }
    /* It has not been seen yet, so its time starts now. */
    if (slides->is_awaited && slides->is_as_shown && !viewing_is_awaited(page_viewing(page))) {
        slides->is_awaited = false;
        slides->show.sequencer.since = time_of(slides);
        run_timers(slides);
    }
    /* A server may only now have sent it. */
    bool is_untimed = !timer_is_set(&slides->turn_timer) && page_viewing(page)->turns;
    if (slides->is_as_shown && (page_viewer(page)->plays || is_untimed || page_viewing(page)->staging.time))
        run_timers(slides);
    if (is_running(slides) && slides->is_as_shown && entry_of(slides) >= 0 &&
        !timer_is_set(&slides->scroll_timer))
        timer_set(&slides->scroll_timer, 0);
    if (is_running(slides) && slides->is_as_shown)
        skip_failures(slides, 1);
}

/* A slide that is slow to decode has not been seen yet, and gets its time from when it is. So does
 * each part of a long table. */
static void turn_onwards(void *context) {
    Slides *slides = context;
    if (show_is_in_step(&slides->show)) {
        keep_step(slides);
        return;
    }
    int64_t media_left = show_media_time_left(session_page(slides->session));
    if (media_left && entry_of(slides) >= 0 &&
        !show_slide(&slides->show, slides->show.sequencer.step)->duration) {
        timer_set(&slides->turn_timer, media_left);
        return;
    }
    bool has_next_part = page_viewer(session_page(slides->session))->paging == PAGING_ROWS &&
                         view_turn_lists(view_of(slides), false);
    bool is_unseen = timer_is_set(&session_stage(slides->session)->hold_timer) && entry_of(slides) >= 0 &&
                     !has_failed(slides);
    if (!has_next_part && !is_unseen) {
        turn_to(slides, show_next(&slides->show, time_of(slides)), 1);
        return;
    }
    slides->show.sequencer.since = time_of(slides);
    run_timers(slides);
}

/* Some slide's hours have begun or ended. */
static void follow_hours(void *context) {
    Slides *slides = context;
    watch_hours(slides);
    if (entry_of(slides) < 0 ||
        !slide_is_due(playlist_slide(&slides->show.playlist, entry_of(slides)), time_of(slides))) {
        slides_turn(slides, 1);
        return;
    }
    if (page_viewer(session_page(slides->session))->plays)
        run_timers(slides);
    int urgent = find_urgent(slides, time_left(slides));
    if (urgent < 0)
        return;
    show(slides, (Step){urgent, 1, 0});
    skip_failures(slides, 1);
}

void slides_start(Slides *slides, Session *session, const Settings *settings) {
    slides->session = session;
    slides->asker.urgency = JOB_AHEAD;
    show_start(&slides->show, settings, view_of(slides), SHORTEST_SLIDE);
    Loop *loop = view_of(slides)->all->loop;
    loop_add_timer(loop, &slides->turn_timer, turn_onwards, slides);
    loop_add_timer(loop, &slides->hours_timer, follow_hours, slides);
    loop_add_timer(loop, &slides->scroll_timer, scroll_on, slides);
    loop_add_timer(loop, &slides->prepare_timer, prepare_next, slides);
}

SlidePlace slides_place(const Slides *slides) {
    SlidePlace place = {.step = slides->show.sequencer.step,
                        .since = slides->is_playing ? slides->show.sequencer.since : time_of(slides)};
    if (slides_exist(slides) && entry_of(slides) >= 0)
        string_set(place.path, sizeof place.path,
                   slice_of(playlist_slide(&slides->show.playlist, entry_of(slides))->path));
    return place;
}

/* Of the slides with that path, the nearest to where it was; or -1. */
static int find_again(const Playlist *playlist, const SlidePlace *place) {
    int found = -1;
    for (int i = 0; i < playlist_count(playlist); i++)
        if (!strcmp(playlist_slide(playlist, i)->path, place->path) &&
            (found < 0 || abs(i - place->step.entry) < abs(found - place->step.entry)))
            found = i;
    return found;
}

void slides_play(Slides *slides, const SlidePlace *from) {
    shuffle(slides, 0, playlist_count(&slides->show.playlist));
    int index = find_again(&slides->show.playlist, from);
    set_playing(slides, true);
    slides->failures = 0;
    if (show_is_in_step(&slides->show)) {
        slides_measure_again(slides);
        keep_step(slides);
        return;
    }
    if (index < 0 || !slide_is_due(playlist_slide(&slides->show.playlist, index), time_of(slides))) {
        /* What has taken its place comes next, whatever page is still on the screen. */
        session_page(slides->session)->setup.look.is_slide = false;
        slides->show.sequencer.step.entry =
            from->path[0] ? int_min(from->step.entry, playlist_count(&slides->show.playlist)) - 1 : -1;
        slides_turn(slides, 1);
        return;
    }
    show(slides, (Step){index, from->step.part, 0});
    slides->show.sequencer.since = from->since;
    run_timers(slides);
    skip_failures(slides, 1);
}

void slides_resume(Slides *slides) {
    set_playing(slides, true);
    slides_go_on(slides);
}

void slides_pause(Slides *slides) {
    set_playing(slides, false);
}

void slides_follow_blanking(Slides *slides) {
    stop_timers(slides);
    if (is_running(slides))
        timer_set(&slides->turn_timer, 0);
}
