/* When pages from servers are shown. A page that a visitor asks for waits a moment for its server, and then
 * makes do with the copies that there are. A page that is showing is replaced only by a whole newer one. */
#include "browser/browser.h"

#include "base/clock.h"

enum { TICK = 300, FIRST_RETRY = 1000, LONGEST_RETRY = 60000, LONGEST_HOLD = 600000 };

static void begin(Browser *browser, VisitKind kind) {
    Online *online = &browser->online;
    web_begin_visit(browser->engine->web, browser->now + browser->clock_offset, kind);
    online->is_opening = online->is_impatient = online->has_rehearsed = false;
    online->is_active = true;
    online->since = online->filled_at = browser->now;
    browser->timers[TIMER_CHECK] = NEVER;
    browser_set_timer(browser, TIMER_NETWORK, 0);
}

void online_open(Browser *browser, const Location *location, HistoryEffect effect) {
    begin(browser, VISIT_TRUSTS_FRESH);
    browser->online.is_opening = true;
    browser->online.wanted = *location;
    browser->online.effect = effect;
}

static void stop_progress(Browser *browser) {
    if (browser->online.shows_progress)
        browser_notify(browser, SLICE(""), NEVER);
    browser->online.shows_progress = false;
}

void online_note_page(Browser *browser, const Location *asked) {
    Online *online = &browser->online;
    if (!browser->engine->web || online->is_swapping)
        return;
    /* The pages of a downloaded set come and go without disturbing its own checks. */
    if (online->is_opening || !browser->engine->set.archive || !browser->engine->set.url[0] ||
        asked->scheme == SCHEME_WEB)
        begin(browser, VISIT_TRUSTS_FRESH);
    online->is_active = true;
    online->wanted = *asked;
    online->held_since = NEVER;
    stop_progress(browser);
}

bool online_cancel(Browser *browser) {
    bool was_opening = browser->online.is_opening;
    if (was_opening)
        online_note_page(browser, &browser->page.location);
    return was_opening;
}

void online_check(Browser *browser) {
    if (browser->engine->web && !browser->online.is_opening)
        begin(browser, VISIT_REVALIDATES);
}

static void show_progress(Browser *browser, WebState state) {
    char buffer[80];
    Writer text = writer_over(buffer, sizeof buffer);
    writer_format(&text, state.received >= 1000 ? "Loading\u2026 %llu kB" : "Loading\u2026",
                  (unsigned long long)state.received / 1000);
    browser_notify(browser, writer_text(&text), NEVER);
    browser->online.shows_progress = true;
}

/* Its pictures are decoded at once, so that none is missing for a frame. */
static void swap(Browser *browser) {
    Online *online = &browser->online;
    bool defers = browser->page.defers_decoding;
    Location location = online->wanted;
    online->is_swapping = true;
    LoadStatus status = page_locate(&browser->page, &location);
    if (status == LOAD_OK && strcmp(location.path, browser->page.location.path) != 0)
        navigation_arrive(browser, &online->wanted, HISTORY_REPLACES);
    else
        navigation_reload(browser);
    online->is_swapping = browser->page.defers_decoding = false;
    online->filled_at = browser->now;
    browser_show(browser);
    browser->page.defers_decoding = defers;
}

static bool has_changed(Browser *browser) {
    Page *page = &browser->page;
    Location location = browser->online.wanted;
    if (location.scheme != SCHEME_WEB)
        return page_is_stale(page);
    LoadStatus status = page_locate(page, &location);
    return page->failure ? status != page->failure && status != LOAD_PENDING
                         : status != LOAD_PENDING &&
                               (strcmp(location.path, page->location.path) != 0 || page_is_stale(page));
}

/* The document goes last, so that after a power cut it never lacks a file that it names. */
static void finish(Browser *browser, WebState state) {
    Online *online = &browser->online;
    int64_t refresh = browser->engine->settings.refresh;
    if (online->held_since == NEVER)
        page_keep_files(&browser->page, online->wait != AWAITS_RETRY);
    char found[LIMIT_URL_BYTES];
    memcpy(found, browser->engine->set.url, sizeof found);
    if (found[0] && web_find(browser->engine->web, found, &(FileInfo){0}) == LOAD_OK)
        web_keep(browser->engine->web, found, true);
    if (state.trouble && !online->retry_delay && !browser->page.failure)
        diagnostics_report(
            &browser->engine->diagnostics, SEVERITY_WARNING,
            &(Source){.name = slice_of(browser->engine->set.url[0] ? browser->engine->set.url
                                                                   : browser->page.location.path)},
            NULL, "showing what has been kept, because %s", load_status_text(state.trouble));
    bool retries = state.trouble || (browser->page.failure && online->wanted.scheme == SCHEME_WEB);
    online->retry_delay = !retries ? 0 : int_clamp(2 * online->retry_delay, FIRST_RETRY, LONGEST_RETRY);
    browser_set_timer(browser, TIMER_CHECK, retries ? online->retry_delay : refresh ? refresh : NEVER);
    browser->timers[TIMER_NETWORK] = NEVER;
    online->is_active = false;
}

/* Asks for all that the wanted page needs, as far as that can be known yet. */
static WebState ask(Browser *browser, WebState state) {
    Online *online = &browser->online;
    if (online->has_rehearsed && online->rehearsed_changes == state.changes &&
        (state.pending || online->rehearsed_trouble == state.trouble))
        return state;
    online->rehearsed_trouble = state.trouble;
    bool is_as_shown = !online->is_opening && !has_changed(browser);

    online->wait = is_as_shown || online->wanted.scheme == SCHEME_OWN
                       ? AWAITS_NOTHING
                       : page_rehearse(&browser->page, &online->wanted);
    online->has_rehearsed = true;
    online->rehearsed_changes = state.changes;
    state = web_take_state(browser->engine->web);
    return state.pending ? state : ask(browser, state);
}

/* A newer page whose files could not all be had is held back, but not for ever. */
static void update(Browser *browser) {
    Online *online = &browser->online;
    bool is_due = has_changed(browser),
         is_whole = online->wait != AWAITS_RETRY || browser->page.failure || page_has_gained(&browser->page);
    online->held_since = !is_due || is_whole                 ? NEVER
                         : online->held_since < browser->now ? online->held_since
                                                             : browser->now;
    if (online->held_since != NEVER && browser->now - online->held_since >= LONGEST_HOLD)
        online->held_since = NEVER;
    if (is_due && online->held_since == NEVER)
        swap(browser);
}

static void report_cache_fault(Browser *browser, int fault) {
    if (fault && !browser->online.has_reported_cache)
        diagnostics_report(&browser->engine->diagnostics, SEVERITY_WARNING,
                           &(Source){.name = SLICE("placard")}, NULL,
                           "the cache is off, because it cannot be written: %s", strerror(fault));
    browser->online.has_reported_cache |= fault != 0;
}

void online_advance(Browser *browser) {
    Online *online = &browser->online;
    Web *web = browser->engine->web;
    WebState state = web_take_state(web);
    report_cache_fault(browser, state.cache_fault);
    online->is_active |= state.pending > 0;
    if (!online->is_active)
        return;
    browser_set_timer(browser, TIMER_NETWORK, TICK);
    bool is_touched = browser->gestures.state != TOUCH_NONE || browser->timers[TIMER_FLING] != NEVER;
    if (!online->is_opening && !is_touched && sets_take_download(browser))
        online->has_rehearsed = false;
    state = web_take_state(web);
    online->is_impatient |=
        browser->now - online->since >= SERVER_PATIENCE || (state.is_unreachable && online->is_opening);
    bool hurries = online->is_impatient && (online->is_opening || browser->page.failure);
    if (!state.pending || hurries)
        state = ask(browser, state);
    if (state.pending && !(hurries && online->wait != AWAITS_TEXT)) {
        if (online->is_opening && browser->now - online->since >= TICK)
            show_progress(browser, state);
        else if (!online->is_opening && !is_touched && browser->now - online->filled_at >= SERVER_PATIENCE &&
                 page_has_gained(&browser->page))
            swap(browser);
        return;
    }
    if (online->is_opening) {
        Location wanted = online->wanted;
        stop_progress(browser);
        online->is_opening = false;
        online->is_swapping = true;
        online->held_since = NEVER;
        online->has_failed = !navigation_arrive(browser, &wanted, online->effect);
        online->is_swapping = false;
        if (online->has_failed && browser->view.wanted.notice[0])
            online->wanted = browser->page.location;
        browser_show(browser);
    } else if (is_touched) {
        return;
    } else {
        update(browser);
    }
    state = web_take_state(web);
    if (!state.pending && online->rehearsed_changes == state.changes)
        finish(browser, state);
}

bool online_wait(Browser *browser, bool waits_for_newer) {
    Online *online = &browser->online;
    Web *web = browser->engine->web;
    online->has_failed = false;
    for (int64_t start = clock_read(CLOCK_MONOTONIC); web && (online_advance(browser), online->is_active);
         web_wait(web, TICK)) {
        bool is_late = clock_read(CLOCK_MONOTONIC) - start >= SERVER_PATIENCE || online->is_impatient;
        bool is_complete = !online->is_opening && browser->page.failure != LOAD_PENDING &&
                           !page_awaits_files(&browser->page);
        if ((is_complete && is_late && !waits_for_newer) ||
            (!online->is_opening && browser->gestures.state != TOUCH_NONE) ||
            (!online->is_opening && browser->timers[TIMER_FLING] != NEVER))
            break;
        online->is_impatient |= is_late;
    }
    return !online->has_failed;
}
