/* A page is built out of sight from what has come so far, which also asks for the files that it still
 * needs. It goes on screen once it has enough, or has waited long enough. */
#include "shell/browser/online.h"

#include "document/page/locate.h"
#include "document/page/server_files.h"
#include "platform/clock.h"
#include "platform/words.h"
#include "shell/compositor/stage_frame.h"
#include "sources/net/web_set.h"

#define NOT_DRAFTED UINT64_MAX
enum { TICK = 300, FIRST_RETRY = 1000, LONGEST_RETRY = 60000, LONGEST_HOLD = 600000 };

static Page *page_of(const Online *online) {
    return navigation_page(online->navigation);
}
static Web *web_of(const Online *online) {
    return page_of(online)->engine->web;
}
static View *view_of(const Online *online) {
    return &online->navigation->stage->view;
}
static int64_t now_of(const Online *online) {
    return view_of(online)->all->loop->now;
}
static bool is_touched(const Online *online) {
    return gestures_are_under_way(&online->navigation->stage->gestures);
}

static void enter(Online *online, OnlineState state) {
    if (online->state == ONLINE_LOADING && state != ONLINE_LOADING)
        notice_remove(&online->navigation->ui->notice);
    online->state = state;
}

static void begin_visit(Online *online, VisitKind kind) {
    draft_drop_if_served(&online->navigation->draft);
    web_begin_visit(web_of(online), loop_unix_time(view_of(online)->all->loop), kind);
    online->answers.descriptor = web_descriptor(web_of(online));
    online->findings.changes = NOT_DRAFTED;
    online->since = online->filled_at = now_of(online);
    online->patience_ends = online->since + SERVER_PATIENCE;
    timer_stop(&online->next_check);
    timer_set(&online->tick, 0);
}

void online_open(Online *online, const Location *location, HistoryEffect effect) {
    begin_visit(online, VISIT_TRUSTS_FRESH);
    if (!online_is_opening(online))
        enter(online, ONLINE_OPENING);
    online->wanted = *location;
    online->effect = effect;
}

void online_note_page(Online *online, const Location *asked) {
    if (!web_of(online))
        return;
    /* The pages of a downloaded set come and go without disturbing its own checks. */
    bool is_in_download = web_set_is_download(&page_of(online)->engine->set) && asked->scheme != SCHEME_WEB;
    if (!is_in_download || online_is_opening(online) || online->answers.descriptor < 0)
        begin_visit(online, VISIT_TRUSTS_FRESH);
    enter(online, ONLINE_CHECKING);
    online->wanted = *asked;
    online->held_since = NEVER;
}

void online_check(Online *online) {
    if (!web_of(online) || online_is_opening(online))
        return;
    begin_visit(online, VISIT_REVALIDATES);
    enter(online, ONLINE_CHECKING);
}

static bool has_changed(const Online *online) {
    const Page *page = page_of(online);
    Location location = online->wanted;
    if (location.scheme != SCHEME_WEB)
        return page_files_are_stale(&page->files);
    LoadStatus status = page_locate(page, &location);
    if (status == LOAD_PENDING)
        return false;
    if (page->fault.of_server)
        return status != page->fault.of_server;
    return strcmp(location.path, page->location.path) != 0 || page_files_are_stale(&page->files);
}

static PageWait build_draft(const Online *online) {
    Navigation *navigation = online->navigation;
    Page *draft =
        draft_begin(&navigation->draft, view_of(online), navigation_setup_for(navigation, &online->wanted));
    return draft ? page_fetch(draft, &online->wanted, page_of(online)) : AWAITS_NOTHING;
}

/* Asks for all that the wanted page needs, as far as that can be known yet. */
static WebState ask(Online *online, WebState state) {
    Findings *last = &online->findings;
    while (last->changes != state.changes || (!state.pending && last->trouble != state.trouble)) {
        bool is_as_shown = !online_is_opening(online) && !has_changed(online);
        *last = (Findings){state.changes, state.trouble, AWAITS_NOTHING};
        if (!is_as_shown && online->wanted.scheme != SCHEME_OWN)
            last->wait = build_draft(online);
        state = web_take_state(web_of(online));
        if (state.pending)
            break;
    }
    return state;
}

/* Whether to act on what has come. In a hurry, all that it takes is the page's text and sheets. */
static bool has_enough(Online *online, WebState *state, bool hurries) {
    if (!state->pending || hurries)
        *state = ask(online, *state);
    return !state->pending || (hurries && online->findings.wait != AWAITS_TEXT);
}

static void show_progress(Online *online, WebState state) {
    char buffer[80];
    Writer text = writer_over(buffer, sizeof buffer);
    writer_put_string(&text, N_("Loading\u2026"));
    words_rewrite(&text, 0);
    if (state.received >= 1000)
        writer_format(&text, " %llu kB", (unsigned long long)state.received / 1000);
    enter(online, ONLINE_LOADING);
    notice_show(&online->navigation->ui->notice, writer_text(&text), NEVER);
}

/* Returns whether the wait is over. */
static bool advance_opening(Online *online, WebState state) {
    Navigation *navigation = online->navigation;
    if (state.is_unreachable)
        online->patience_ends = time_earlier(online->patience_ends, now_of(online));
    if (!has_enough(online, &state, now_of(online) >= online->patience_ends)) {
        if (now_of(online) - online->since >= TICK)
            show_progress(online, state);
        return false;
    }
    Location location = online->wanted;
    enter(online, ONLINE_CHECKING);
    online->held_since = NEVER;
    bool is_located = navigation_locate(navigation, &location);
    if (!is_located)
        online->wanted = navigation_page(navigation)->location;
    online->failed_openings += !is_located || !navigation_arrive(navigation, &location, online->effect);
    stage_show(navigation->stage);
    return true;
}

/* The old page stays until the new one has its pictures, so that none is missing for a frame. */
static void swap(Online *online) {
    Navigation *navigation = online->navigation;
    Location location = online->wanted;
    bool leads_elsewhere = page_locate(navigation_page(navigation), &location) == LOAD_OK &&
                           strcmp(location.path, navigation_page(navigation)->location.path) != 0;
    if (leads_elsewhere)
        navigation_arrive(navigation, &location, HISTORY_REPLACES);
    else
        navigation_reload(navigation);
    online->filled_at = now_of(online);
    stage_hold(navigation->stage, PICTURE_PATIENCE);
}

/* A newer page whose files could not all be had is held back, but not for ever. */
static void update(Online *online) {
    const Page *page = page_of(online);
    if (!has_changed(online)) {
        online->held_since = NEVER;
        return;
    }
    bool is_whole =
        online->findings.wait != AWAITS_RETRY || page->fault.of_server || page_files_have_grown(&page->files);
    online->held_since = time_earlier(online->held_since, now_of(online));
    if (!is_whole && now_of(online) - online->held_since < LONGEST_HOLD)
        return;
    online->held_since = NEVER;
    swap(online);
}

static bool has_new_set(const Online *online) {
    const DocumentSet *set = &page_of(online)->engine->set;
    return !set_is_on_disk(set) && set_is_outdated(set);
}

/* Whether taking what has come would spoil a form that is being filled in. */
static bool must_wait_for_form(const Online *online) {
    const Page *page = page_of(online);
    return page_is_being_filled_in(page) && !page->fault.is_set &&
           (has_new_set(online) || page_files_staleness(&page->files) & STALE_CONTENT);
}

/* Returns whether the answers have been acted on. */
static bool advance_checking(Online *online) {
    /* It is asked first, so that a download which ends meanwhile cannot slip past the form. */
    bool is_outdated = has_new_set(online);
    online->awaits_form = must_wait_for_form(online);
    if (is_outdated && !is_touched(online) && !online->awaits_form) {
        callback_run(online->on_new_set);
        online->wanted = page_of(online)->location;
        online->findings.changes = NOT_DRAFTED;
    }
    const Page *page = page_of(online);
    stage_renew_zones(online->navigation->stage);
    WebState state = web_take_state(web_of(online));
    bool hurries = page->fault.of_server && now_of(online) >= online->patience_ends;
    bool is_answered = has_enough(online, &state, hurries);
    /* An answer may have come since the last look. */
    if ((online->awaits_form = must_wait_for_form(online)))
        return is_answered;
    if (is_touched(online) || has_new_set(online))
        return false;
    if (is_answered)
        update(online);
    else if (now_of(online) - online->filled_at >= SERVER_PATIENCE && page_files_have_grown(&page->files))
        swap(online);
    return is_answered;
}

static void keep_copies(Online *online) {
    const Page *page = page_of(online);
    if (online->held_since == NEVER && !online->awaits_form)
        FOR_EACH_PART(page, part)
            page_keep_files(part, online->findings.wait != AWAITS_RETRY);
    char found[LIMIT_URL_BYTES];
    memcpy(found, page->engine->set.url, sizeof found);
    if (found[0] && web_find(web_of(online), found, &(FileInfo){0}) == LOAD_OK)
        web_keep(web_of(online), found, true);
}

static void note_trouble(Online *online, const WebState *state) {
    online->trouble = state->trouble;
    online->trouble_words = load_fault_of(state->trouble, state->refused);
}

static void settle(Online *online, WebState state) {
    const Page *page = page_of(online);
    const Engine *engine = page->engine;
    int64_t refresh = online->check_interval ? online->check_interval : NEVER;
    FOR_EACH_PART(page, part) {
        refresh = time_earlier(refresh, part->data.refresh);
        /* It may say how old its data is, and that has changed though the data has not. */
        if (part->data.templates && part->data.refresh != NEVER)
            part->data.due = 0;
    }
    draft_drop_if_served(&online->navigation->draft);
    keep_copies(online);
    note_trouble(online, &state);
    if (state.trouble && !online->retry_delay && !page->fault.of_server) {
        Slice url = engine_discreet_name(
            engine, slice_of(engine->set.url[0] ? engine->set.url : page->location.path));
        diagnostics_report(&engine->diagnostics, SEVERITY_WARNING, &(Source){.name = url}, NULL,
                           "showing what has been kept, because %s", online->trouble_words.text);
    }
    if (state.trouble || (page->fault.of_server && online->wanted.scheme == SCHEME_WEB)) {
        online->retry_delay = int_clamp(2 * online->retry_delay, FIRST_RETRY, LONGEST_RETRY);
        timer_set(&online->next_check, online->retry_delay);
    } else {
        online->retry_delay = 0;
        timer_set(&online->next_check, refresh);
    }
    timer_stop(&online->tick);
    enter(online, ONLINE_SETTLED);
}

/* Each spell is told once, and the cache is tried again until it is over. */
static void follow_cache_fault(Online *online, int fault) {
    enum { CACHE_RETRY = 300000 };
    if (fault && !online->cache_fault)
        diagnostics_report(&page_of(online)->engine->diagnostics, SEVERITY_WARNING,
                           &(Source){.name = SLICE("placard")}, NULL,
                           "the cache cannot be written for now: %s", strerror(fault));
    online->cache_fault = fault;
    if (fault && !timer_is_set(&online->cache_retry))
        timer_set(&online->cache_retry, CACHE_RETRY);
}

static void retry_cache(void *context) {
    Online *online = context;
    if (online->state == ONLINE_SETTLED)
        keep_copies(online);
}

static void advance(void *context) {
    Online *online = context;
    WebState state = web_take_state(web_of(online));
    follow_cache_fault(online, state.cache_fault);
    if (online->state == ONLINE_SETTLED && !state.pending) {
        note_trouble(online, &state);
        return;
    }
    if (online->state == ONLINE_SETTLED)
        enter(online, ONLINE_CHECKING);
    timer_set(&online->tick, TICK);
    bool has_acted = online_is_opening(online) ? advance_opening(online, state) : advance_checking(online);
    if (!has_acted)
        return;
    /* Showing the page may have asked for more. */
    state = web_take_state(web_of(online));
    if (!state.pending && online->findings.changes == state.changes)
        settle(online, state);
}

void online_follow(Online *online) {
    if (!online->awaits_form || page_is_being_filled_in(page_of(online)))
        return;
    online->awaits_form = false;
    online_check(online);
}

static void advance_soon(void *online) {
    timer_set(&((Online *)online)->tick, 0);
}

static void check(void *online) {
    online_check(online);
}

void online_start(Online *online, Navigation *navigation) {
    Loop *loop = navigation->stage->views.loop;
    online->navigation = navigation;
    loop_add_timer(loop, &online->next_check, check, online);
    loop_add_timer(loop, &online->tick, advance, online);
    loop_add_timer(loop, &online->cache_retry, retry_cache, online);
    loop_add_watch(loop, &online->answers, -1, advance_soon, online);
}

static bool is_complete(const Online *online) {
    const Page *page = page_of(online);
    return !online_is_opening(online) && page->fault.of_server != LOAD_PENDING &&
           !page_files_are_awaited(&page->files);
}

bool online_wait(Online *online, OnlineGoal goal) {
    unsigned failed_before = online->failed_openings;
    int64_t start = clock_read(CLOCK_MONOTONIC);
    while (web_of(online)) {
        advance(online);
        /* Nothing changes under a finger, and a script cannot lift it while it waits here. */
        if (online->state == ONLINE_SETTLED || (online->state == ONLINE_CHECKING && is_touched(online)))
            break;
        /* The script's own clock stands still meanwhile. */
        if (clock_read(CLOCK_MONOTONIC) - start >= SERVER_PATIENCE)
            online->patience_ends = time_earlier(online->patience_ends, now_of(online));
        if (goal == UNTIL_COMPLETE && now_of(online) >= online->patience_ends && is_complete(online))
            break;
        web_wait(web_of(online), TICK);
    }
    return online->failed_openings == failed_before;
}
