#include "kiosk/slides.h"

#include "formats/extract.h"
#include "formats/formats.h"
#include "formats/pdf.h"
#include "kiosk/conversions.h"
#include "kiosk/slide_clips.h"

#include <stdio.h>
#include <stdlib.h>

enum { SHORTEST_SLIDE = 200, SHORTEST_SIGHT = 10000, TRIES_AT_ONCE = 16 };

static View *view_of(const Slides *slides) {
    return &session_stage(slides->session)->view;
}

static int64_t time_of(const Slides *slides) {
    return loop_unix_time(view_of(slides)->loop);
}

static bool is_running(const Slides *slides) {
    return slides->is_playing && !view_of(slides)->wanted.is_blank;
}

static int64_t duration_of(const Slides *slides, int index) {
    int64_t own = playlist_slide(&slides->playlist, index)->duration;
    return time_later(SHORTEST_SLIDE, own ? own : slides->settings->slide_time);
}

static void stop_timers(Slides *slides) {
    timer_stop(&slides->turn_timer);
    timer_stop(&slides->hours_timer);
    timer_stop(&slides->scroll_timer);
}

/* The toolbar is hidden while they play. */
static void set_playing(Slides *slides, bool is_playing) {
    Sight *sight = &view_of(slides)->wanted;
    slides->is_playing = is_playing;
    slides->is_as_shown = false;
    slides->session->navigation.wants_toolbar = slides->settings->toolbar && !is_playing;
    sight->slides = is_playing ? SLIDES_PLAY : SLIDES_PAUSED;
    if (!slides_exist(slides))
        sight->slides = SLIDES_NONE;
    stop_timers(slides);
    slide_clip_prepare(session_page(slides->session), NULL, NEVER);
}

/* A page taller than the screen rests at its top, goes down evenly, and rests at its end. */
static void scroll_on(void *context) {
    Slides *slides = context;
    View *view = view_of(slides);
    stage_finish_layout(session_stage(slides->session));
    int64_t distance = view->page->list.size.height - view_viewport(view).height;
    int64_t duration = duration_of(slides, slides->index);
    int64_t travel = duration - 2 * (duration / 8),
            gone = view->loop->now - slides->started_at - duration / 8;
    if (distance <= 0)
        return;
    int64_t y = time_earlier(distance, distance * time_later(0, gone) / travel);
    view_scroll_to(view, (Point){0, (int)y});
    int64_t next_pixel = ((y + 1) * travel + distance - 1) / distance - gone;
    if (y < distance)
        timer_set(&slides->scroll_timer, time_later(FRAME_TIME, next_pixel));
}

static void watch_hours(Slides *slides) {
    const Playlist *playlist = &slides->playlist;
    int64_t time = time_of(slides), next = NEVER;
    for (int i = 0; playlist->has_schedules && i < playlist_count(playlist); i++) {
        Slide *slide = playlist_slide(playlist, i);
        if (!slide->schedule)
            continue;
        slide->was_shown &= slide_is_due(slide, time);
        next = time_earlier(next, schedule_next_change(slide->schedule, time));
    }
    timer_set_by_clock(&slides->hours_timer, next);
}

/* An entry, and its page if it is a PDF. */
typedef struct {
    int index, page;
} Step;

/* A PDF is entered from the end when going back. A page past its last counts as that. */
static Step step_to(const Slides *slides, int index, int direction) {
    int stated = index >= 0 ? playlist_slide(&slides->playlist, index)->page : 0;
    if (stated)
        return (Step){index, stated};
    return (Step){index, direction > 0 ? 1 : LIMIT_PDF_PAGES};
}

static Step next_step(const Slides *slides, int direction) {
    const Page *page = session_page(slides->session);
    const Slide *slide = slides->index >= 0 ? playlist_slide(&slides->playlist, slides->index) : NULL;
    int number = page->markup.pdf.page + direction;
    bool stays = slide && !slide->page && page->markup.pdf.view == PDF_SLIDE && page->look.is_slide &&
                 slide_is_due(slide, time_of(slides)) && number >= 1 && number <= page->markup.pdf.page_count;
    if (stays)
        return (Step){slides->index, number};
    return step_to(slides, playlist_next(&slides->playlist, slides->index, direction, time_of(slides)),
                   direction);
}

static void look_ahead(const Slides *slides, Step next) {
    Stage *stage = session_stage(slides->session);
    const Slide *slide = next.index >= 0 ? playlist_slide(&slides->playlist, next.index) : NULL;
    slide_clip_prepare(stage->view.page, next.index == slides->index ? NULL : slide, slides->turn_timer.due);
    if (!slide)
        return;
    arrivals_look_ahead(&stage->arrivals, slide->path, stage->view.page->viewport,
                        stage->view.page->look.fills);
    pdf_arrivals_look_ahead(&stage->pdf_arrivals, slide->path, next.page);
}

/* In milliseconds. A clip that would go on for ever counts as over. */
static int64_t time_left(const Slides *slides) {
    const Player *player = page_own_player(session_page(slides->session));
    if (!player)
        return time_later(0, slides->started_at + duration_of(slides, slides->index) -
                                 view_of(slides)->loop->now);
    return player_ticks_left(player) == NEVER ? 0 : player_ticks_left(player) / TICKS_A_MILLISECOND;
}

static void run_timers(Slides *slides) {
    View *view = view_of(slides);
    stop_timers(slides);
    if (!is_running(slides))
        return;
    watch_hours(slides);
    if (slides->index < 0)
        return;
    Step next = next_step(slides, 1);
    Player *player = page_own_player(view->page);
    if (player)
        slide_clip_aim(player, playlist_slide(&slides->playlist, slides->index), next.index == slides->index);
    else
        timer_set(&slides->turn_timer, time_left(slides));
    if (view->page->list.size.height > view_viewport(view).height)
        timer_set(&slides->scroll_timer, 0);
    look_ahead(slides, next);
}

/* A page from a server that is still being asked for has not failed. */
static bool has_failed(const Slides *slides) {
    const Page *page = session_page(slides->session);
    return (page->fault.is_set && page->fault.of_server != LOAD_PENDING) || page_has_lost_its_picture(page);
}

void slides_set_look(Slides *slides, const Location *location, PictureLook *look) {
    const Slide *slide = NULL;
    if (slides->index >= 0 && slides->index < playlist_count(&slides->playlist))
        slide = playlist_slide(&slides->playlist, slides->index);
    bool is_slide = slide && !strcmp(slide->path, location->path);
    look->is_slide = is_slide;
    look->has_controls = !is_slide;
    look->fills = is_slide && slides->settings->slide_fit == SLIDES_FILL;
    look->caption = is_slide ? slide->caption : SLICE("");
    if (!is_slide || look->caption.length || !slides->settings->captions)
        return;
    Ledger ledger = {0};
    Arena memory = arena_over(slides->caption, sizeof slides->caption, "", &ledger);
    look->caption = extract_title_from_name(path_name(slice_of(slide->path)), NAME_HAS_EXTENSION, &memory);
    arena_hand_back(&memory);
}

static void shuffle(Slides *slides, int first, int end) {
    if (slides->settings->shuffle)
        playlist_shuffle(&slides->playlist, first, end,
                         hash_pair((uint64_t)time_of(slides), ++slides->shuffles));
}

/* The last of a round chooses what begins the next, and the first puts the rest in order. So the next slide
 * is always known, and none comes twice in a row. */
static void shuffle_around(Slides *slides, int before, int index) {
    if (index < 0 || !slides->settings->shuffle)
        return;
    if (index <= before)
        shuffle(slides, index + 1, playlist_count(&slides->playlist));
    else if (playlist_next(&slides->playlist, index, 1, time_of(slides)) <= index)
        shuffle(slides, 0, index);
}

/* With -1, the home page. */
static void show(Slides *slides, Step step) {
    int index = step.index;
    Location location = slides->session->home;
    if (index >= 0) {
        Slide *slide = playlist_slide(&slides->playlist, index);
        location = location_of_file(slice_of(slide->path));
        location.scheme = url_is_web(slice_of(slide->path)) ? SCHEME_WEB : SCHEME_FILE;
        if (format_is_paged(format_by_name(slice_of(slide->path))) ||
            (step.page > 1 && step.page < LIMIT_PDF_PAGES))
            snprintf(location.fragment, sizeof location.fragment, "page=%d", step.page);
        slide->was_shown = true;
    }
    bool was_clip = session_page(slides->session)->markup.is_clip;
    bool is_there = index == slides->index && step.page == slides->page && slides->is_as_shown &&
                    !has_failed(slides) && !was_clip && !session_page(slides->session)->rota.lists[0].first;
    /* From one clip to the next it is a cut, as in a film. */
    bool is_cut = was_clip && index >= 0 && slide_is_clip(playlist_slide(&slides->playlist, index));
    slides->index = index;
    slides->page = step.page;
    slides->started_at = view_of(slides)->loop->now;
    slides->is_as_shown = false;
    View *view = view_of(slides);
    if (!is_there && !is_cut && is_running(slides) && view->page->engine->options.moves && view->frames &&
        !view->shown.is_blank)
        view_begin_fade(view);
    if (is_there)
        view_scroll_to(view_of(slides), (Point){0});
    else
        session_restart(slides->session, &location);
    slides->is_as_shown = slides->is_playing;
    /* Nobody is waiting for it, so the last slide may stay for as long as a picture can take. */
    const Page *page = session_page(slides->session);
    slides->is_awaited = pdf_is_awaited(&page->markup.pdf);
    if (slides->is_playing &&
        (page_is_picture(page) || page->markup.is_clip || page->markup.pdf.view == PDF_OPENING))
        stage_hold(session_stage(slides->session), (int64_t)LIMIT_PICTURE_SECONDS * 1000);
    run_timers(slides);
}

/* A slide that is due, has not been shown, and whose hours would end before it had had its turn; or -1.
 * `wait` is how long the present slide still has. */
static int find_urgent(const Slides *slides, int64_t wait) {
    const Playlist *playlist = &slides->playlist;
    int count = playlist_count(playlist);
    int64_t time = time_of(slides);
    for (int step = 1; playlist->has_schedules && step <= count; step++) {
        int index = (slides->index + step) % count;
        const Slide *slide = playlist_slide(playlist, index);
        if (!slide_is_due(slide, time))
            continue;
        int64_t turn = time + wait;
        wait += duration_of(slides, index);
        /* It need not be seen for long, but a glimpse will not do. */
        int64_t seen = turn + time_earlier(SHORTEST_SIGHT, duration_of(slides, index));
        if (slide->schedule && !slide->was_shown && schedule_end(slide->schedule, time, seen) < seen)
            return index;
    }
    return -1;
}

static int most_failures(const Slides *slides) {
    return playlist_count(&slides->playlist) +
           int_max(0, session_page(slides->session)->markup.pdf.page_count - 1);
}

/* A slide that cannot be shown is passed over, so that the screen does not sit on an error. When none can,
 * each gets its time to say why. */
static void skip_failures(Slides *slides, int direction) {
    for (int tries = 0;
         slides->index >= 0 && has_failed(slides) && ++slides->failures < most_failures(slides); tries++) {
        if (tries == TRIES_AT_ONCE && is_running(slides)) {
            timer_set(&slides->turn_timer, 0);
            return;
        }
        show(slides, next_step(slides, direction));
    }
}

void slides_turn(Slides *slides, int direction) {
    if (!has_failed(slides) || slides->failures >= most_failures(slides))
        slides->failures = 0;
    int urgent = is_running(slides) ? find_urgent(slides, 0) : -1;
    Step next = urgent >= 0 ? step_to(slides, urgent, 1) : next_step(slides, direction);
    bool turns_page = next.index == slides->index && next.page > slides->page;
    if (direction > 0 && !turns_page)
        shuffle_around(slides, slides->index, next.index);
    show(slides, next);
    skip_failures(slides, direction);
}

void slides_follow_page(Slides *slides) {
    Page *page = session_page(slides->session);
    conversions_wish(&page->engine->pdfs, &slides->playlist, int_max(0, slides->index));
    /* It has not been seen yet, so its time starts now. */
    if (slides->is_awaited && slides->is_as_shown && !pdf_is_awaited(&page->markup.pdf)) {
        slides->is_awaited = false;
        slides->started_at = view_of(slides)->loop->now;
        run_timers(slides);
    }
    if (slides->is_as_shown && page->markup.is_clip)
        run_timers(slides);
    if (is_running(slides) && slides->is_as_shown && slides->index >= 0 &&
        !timer_is_set(&slides->scroll_timer))
        timer_set(&slides->scroll_timer, 0);
    if (is_running(slides) && slides->is_as_shown)
        skip_failures(slides, 1);
}

/* A slide that is slow to decode has not been seen yet, and gets its time from when it is. So does
 * each part of a long table. */
static void turn_onwards(void *context) {
    Slides *slides = context;
    bool has_next_part =
        session_page(slides->session)->markup.is_view && updates_turn(&slides->session->updates, false);
    bool is_unseen = timer_is_set(&session_stage(slides->session)->hold_timer) && slides->index >= 0 &&
                     !has_failed(slides);
    if (!has_next_part && !is_unseen) {
        slides_turn(slides, 1);
        return;
    }
    slides->started_at = view_of(slides)->loop->now;
    run_timers(slides);
}

/* Some slide's hours have begun or ended. */
static void follow_hours(void *context) {
    Slides *slides = context;
    watch_hours(slides);
    if (slides->index < 0 ||
        !slide_is_due(playlist_slide(&slides->playlist, slides->index), time_of(slides))) {
        slides_turn(slides, 1);
        return;
    }
    if (session_page(slides->session)->markup.is_clip)
        run_timers(slides);
    int urgent = find_urgent(slides, time_left(slides));
    if (urgent < 0)
        return;
    show(slides, step_to(slides, urgent, 1));
    skip_failures(slides, 1);
}

void slides_start(Slides *slides, Session *session, const Settings *settings) {
    slides->session = session;
    slides->settings = settings;
    Loop *loop = view_of(slides)->loop;
    loop_add_timer(loop, &slides->turn_timer, turn_onwards, slides);
    loop_add_timer(loop, &slides->hours_timer, follow_hours, slides);
    loop_add_timer(loop, &slides->scroll_timer, scroll_on, slides);
}

SlidePlace slides_place(const Slides *slides) {
    SlidePlace place = {.index = slides->index,
                        .page = slides->page,
                        .started_at = slides->is_playing ? slides->started_at : view_of(slides)->loop->now};
    if (slides_exist(slides) && slides->index >= 0)
        string_set(place.path, sizeof place.path,
                   slice_of(playlist_slide(&slides->playlist, slides->index)->path));
    return place;
}

/* Of the slides with that path, the nearest to where it was; or -1. */
static int find_again(const Playlist *playlist, const SlidePlace *place) {
    int found = -1;
    for (int i = 0; i < playlist_count(playlist); i++)
        if (!strcmp(playlist_slide(playlist, i)->path, place->path) &&
            (found < 0 || abs(i - place->index) < abs(found - place->index)))
            found = i;
    return found;
}

void slides_play(Slides *slides, const SlidePlace *from) {
    shuffle(slides, 0, playlist_count(&slides->playlist));
    int index = find_again(&slides->playlist, from);
    set_playing(slides, true);
    slides->failures = 0;
    if (index < 0 || !slide_is_due(playlist_slide(&slides->playlist, index), time_of(slides))) {
        /* What has taken its place comes next, whatever page is still on the screen. */
        session_page(slides->session)->look.is_slide = false;
        slides->index = from->path[0] ? int_min(from->index, playlist_count(&slides->playlist)) - 1 : -1;
        slides_turn(slides, 1);
        return;
    }
    Step step = step_to(slides, index, 1);
    if (!playlist_slide(&slides->playlist, index)->page)
        step.page = from->page;
    show(slides, step);
    slides->started_at = from->started_at;
    run_timers(slides);
    skip_failures(slides, 1);
}

void slides_resume(Slides *slides) {
    set_playing(slides, true);
    slides_turn(slides, 1);
}

void slides_pause(Slides *slides) {
    set_playing(slides, false);
}

void slides_follow_blanking(Slides *slides) {
    stop_timers(slides);
    if (is_running(slides))
        timer_set(&slides->turn_timer, 0);
}
