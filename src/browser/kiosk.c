/* Unattended life: forgetting the visitor, playing slides, and blanking the screen. */
#include "browser/browser.h"

enum { RESUME_TIME = 30000, AFTER_HOURS_WAKE_TIME = 60000, SHORTEST_SLIDE = 200 };

static int64_t unix_time(const Browser *browser) {
    return browser->now + browser->clock_offset;
}

static int64_t earlier(int64_t a, int64_t b) {
    return a < b ? a : b;
}

/* Shows the next slide that is due, or the home page while none is. */
static bool show_slide(Browser *browser, int direction) {
    Kiosk *kiosk = &browser->kiosk;
    int previous = kiosk->slide;
    kiosk->slide = playlist_next(&kiosk->playlist, previous, direction, unix_time(browser));
    Location location = browser->home;
    int64_t duration = 60000 - unix_time(browser) % 60000;
    if (kiosk->slide >= 0) {
        const Slide *slide = playlist_slide(&kiosk->playlist, kiosk->slide);
        location = (Location){.scheme = SCHEME_FILE};
        string_set(location.path, sizeof location.path, slice_of(slide->path));
        duration = slide->duration ? slide->duration : browser->engine->settings.slide_time;
    }
    bool runs = kiosk->is_playing && !browser->view.wanted.is_blank;
    browser_set_timer(browser, TIMER_SLIDE,
                      !runs                       ? NEVER
                      : duration < SHORTEST_SLIDE ? SHORTEST_SLIDE
                                                  : duration);
    /* The same slide again needs no work, unless somebody has been at it. */
    return (kiosk->slide == previous && kiosk->is_untouched) || navigation_restart(browser, &location);
}

void kiosk_change_slide(Browser *browser, int direction) {
    Kiosk *kiosk = &browser->kiosk;
    /* A slide that cannot be shown is passed over, so that the screen does not sit on an error. */
    for (uint32_t tries = 0;
         !show_slide(browser, direction) && tries < kiosk->playlist.slides.count && tries < 16; tries++)
        continue;
}

bool kiosk_reset(Browser *browser) {
    Kiosk *kiosk = &browser->kiosk;
    browser->visitor_zoom = 1;
    browser->timers[TIMER_IDLE] = browser->timers[TIMER_SLIDE] = NEVER;
    kiosk->is_playing = kiosk->playlist.slides.count > 0;
    kiosk->is_untouched = false;
    kiosk->slide = -1;
    if (kiosk->is_playing)
        kiosk_change_slide(browser, 1);
    else
        navigation_restart(browser, &browser->home);
    kiosk->is_untouched = true;
    return !browser->page.fault.is_set;
}

void kiosk_on_idle(Browser *browser) {
    Kiosk *kiosk = &browser->kiosk;
    if (browser->engine->settings.idle_home) {
        kiosk_reset(browser);
        return;
    }
    browser->visitor_zoom = 1;
    kiosk->is_playing = true;
    kiosk_change_slide(browser, 1);
    kiosk->is_untouched = true;
}

void kiosk_update_blanking(Browser *browser) {
    const Settings *settings = &browser->engine->settings;
    Kiosk *kiosk = &browser->kiosk;
    bool is_open =
        !settings->hours.count || schedule_includes(&settings->hours, schedule_minute_at(unix_time(browser)));
    /* Opening time wakes the screen as a touch would. Outside the hours, only a touch does. */
    if (is_open && !kiosk->was_open)
        kiosk->awake_since = browser->now;
    if (!is_open && kiosk->was_open && kiosk->is_untouched)
        kiosk->awake_since = browser->now - AFTER_HOURS_WAKE_TIME;
    kiosk->was_open = is_open;
    int64_t patience =
        earlier(settings->idle_blank ? settings->idle_blank : NEVER, is_open ? NEVER : AFTER_HOURS_WAKE_TIME);
    int64_t left = patience == NEVER ? NEVER : kiosk->awake_since + patience - browser->now;
    bool is_blank = left <= 0, was_blank = browser->view.wanted.is_blank;
    browser->view.wanted.is_blank = is_blank;
    browser_set_timer(
        browser, TIMER_BLANK,
        earlier(is_blank ? NEVER : left, settings->hours.count
                                             ? schedule_time_to_change(&settings->hours, unix_time(browser))
                                             : NEVER));
    if (is_blank)
        browser->timers[TIMER_SLIDE] = NEVER;
    else if (was_blank && kiosk->is_playing)
        browser_set_timer(browser, TIMER_SLIDE, 0);
}

bool kiosk_note_activity(Browser *browser) {
    Kiosk *kiosk = &browser->kiosk;
    int64_t idle_home = browser->engine->settings.idle_home;
    bool was_blank = browser->view.wanted.is_blank;
    kiosk->awake_since = browser->now;
    kiosk->is_playing = kiosk->is_untouched = false;
    browser->timers[TIMER_SLIDE] = NEVER;
    browser_set_timer(browser, TIMER_IDLE,
                      idle_home                      ? idle_home
                      : kiosk->playlist.slides.count ? RESUME_TIME
                                                     : NEVER);
    kiosk_update_blanking(browser);
    return was_blank;
}
