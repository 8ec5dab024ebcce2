#include "kiosk/show/deck_clock.h"

/* A touch pauses an ordinary show, but not the effects of the slide that it is at. */
static bool is_due_to_turn(const DeckClock *clock) {
    const Page *page = session_page(clock->slides->session);
    const Staging *staging = &page_viewing(page)->staging;
    bool is_paused = page->setup.look.is_slide || page->setup.look.scale > 0;
    return staging->time && !clock->slides->is_playing &&
           (staging->is_passing || staging->is_exhibit || !is_paused);
}

static void turn(void *context) {
    DeckClock *clock = context;
    Session *session = clock->slides->session;
    int64_t left = show_media_time_left(session_page(session));
    if (left)
        timer_set(&clock->timer, left);
    else if (is_due_to_turn(clock))
        session->turn(session->owner, 1);
}

void deck_clock_start(DeckClock *clock, const Slides *slides) {
    clock->slides = slides;
    loop_add_timer(session_stage(slides->session)->views.loop, &clock->timer, turn, clock);
}

void deck_clock_follow(DeckClock *clock) {
    enum { SHORTEST_TIME = 100 };
    const Page *page = session_page(clock->slides->session);
    int64_t now = clock->timer.loop->now;
    if (page->visitor->visit != clock->visit || viewing_is_awaited(page_viewing(page)))
        clock->since = now;
    clock->visit = viewing_is_awaited(page_viewing(page)) ? 0 : page->visitor->visit;
    int64_t due = clock->since + time_later(SHORTEST_TIME, page_viewing(page)->staging.time);
    timer_set(&clock->timer, is_due_to_turn(clock) ? time_later(0, due - now) : NEVER);
}
