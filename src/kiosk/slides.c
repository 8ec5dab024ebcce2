#include "kiosk/slides.h"

enum { SHORTEST_SLIDE = 200, MOST_TRIES = 16, MINUTE = 60000 };

static View *view_of(const Slides *slides) {
    return &session_stage(slides->session)->view;
}

static void turn_onwards(void *slides) {
    slides_turn(slides, 1);
}

void slides_start(Slides *slides, Session *session, const Settings *settings) {
    slides->session = session;
    slides->settings = settings;
    loop_add_timer(view_of(slides)->loop, &slides->timer, turn_onwards, slides);
}

/* The toolbar is hidden while they play. */
static void set_playing(Slides *slides, bool is_playing) {
    slides->is_playing = is_playing;
    slides->session->navigation.wants_toolbar = slides->settings->toolbar && !is_playing;
    timer_stop(&slides->timer);
}

static void look_ahead(Slides *slides, int64_t time) {
    int next = playlist_next(&slides->playlist, slides->index, 1, time);
    if (next >= 0)
        arrivals_look_ahead(&session_stage(slides->session)->arrivals,
                            playlist_slide(&slides->playlist, next)->path);
}

/* Shows the next slide that is due, or the home page while none is. */
static bool show_next(Slides *slides, int direction) {
    int64_t time = loop_unix_time(view_of(slides)->loop);
    int previous = slides->index;
    slides->index = playlist_next(&slides->playlist, previous, direction, time);
    Location location = slides->session->home;
    int64_t duration = MINUTE - time % MINUTE;
    if (slides->index >= 0) {
        const Slide *slide = playlist_slide(&slides->playlist, slides->index);
        location = location_of_file(slice_of(slide->path));
        duration = slide->duration ? slide->duration : slides->settings->slide_time;
    }
    if (slides->is_playing && !view_of(slides)->wanted.is_blank) {
        timer_set(&slides->timer, time_later(duration, SHORTEST_SLIDE));
        look_ahead(slides, time);
    }
    bool needs_no_work = slides->index == previous && slides->is_as_shown;
    slides->is_as_shown = slides->is_playing;
    return needs_no_work || session_restart(slides->session, &location);
}

void slides_turn(Slides *slides, int direction) {
    /* A slide that cannot be shown is passed over, so that the screen does not sit on an error. */
    for (uint32_t tries = 0; !show_next(slides, direction); tries++)
        if (tries >= slides->playlist.slides.count || tries >= MOST_TRIES)
            return;
}

void slides_resume(Slides *slides) {
    set_playing(slides, true);
    slides->is_as_shown = false;
    slides_turn(slides, 1);
}

void slides_play_from_start(Slides *slides) {
    slides->index = -1;
    slides_resume(slides);
}

void slides_pause(Slides *slides) {
    set_playing(slides, false);
    slides->is_as_shown = false;
}

void slides_follow_blanking(Slides *slides) {
    bool runs = slides->is_playing && !view_of(slides)->wanted.is_blank;
    timer_set(&slides->timer, runs ? 0 : NEVER);
}
