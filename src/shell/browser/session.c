#include "shell/browser/session.h"

#include "shell/browser/album.h"
#include "shell/browser/refresh.h"
#include "shell/search/results.h"
#include "sources/net/web_visitor.h"

static void arm_refresh(Session *session) {
    timer_set(&session->refresh_timer, refresh_of_page(session_page(session), &session->refresh_target));
}

static void note_load(void *context) {
    Session *session = context;
    arm_refresh(session);
    if (page_viewing(session_page(session))->turns && !timer_is_set(&session->album_timer)) {
        session->album_direction = 1;
        timer_set(&session->album_timer, 0);
    }
    typing_focus_first(&session->typing);
    callback_run(session->after_load);
}

static void note_layout(void *context) {
    Session *session = context;
    notice_tell_of_losses(&session_ui(session)->notice);
    callback_run(session->after_load);
}

static void prepare_next(void *context) {
    Session *session = context;
    Navigation *navigation = &session->navigation;
    const Page *page = session_page(session);
    Location next;
    /* A script would only wait for it. */
    if (page->engine->jobs.waits || page->setup.look.is_slide || online_is_opening(&session->online) ||
        !album_find_next(navigation, session->album_direction, &next))
        return;
    draft_load(&navigation->draft, &session_stage(session)->view, navigation_setup_for(navigation, &next),
               &next);
}

static void refresh(void *context) {
    Session *session = context;
    const Location *target = &session->refresh_target, *current = &session_page(session)->location;
    if (page_is_being_filled_in(session_page(session))) {
        timer_set(&session->refresh_timer, FORM_PATIENCE);
    } else if (strcmp(target->path, current->path) != 0 || target->fragment[0]) {
        session_open(session, target, HISTORY_REPLACES);
    } else if (current->scheme != SCHEME_WEB) {
        navigation_reload_afresh(&session->navigation);
    } else {
        if (session->online.state == ONLINE_SETTLED)
            online_check(&session->online);
        arm_refresh(session);
    }
}

static void write_again(void *navigation) {
    navigation_reload(navigation);
}

void session_start(Session *session, Ui *ui) {
    Stage *stage = ui->stage;
    Navigation *navigation = &session->navigation;
    navigation->ui = ui;
    stage->view.page->visitor = &navigation->visitor;
    navigation->stage = stage;
    navigation->after_load = (Callback){note_load, session};
    stage->after_layout = (Callback){note_layout, session};
    stage->after_answers = (Callback){write_again, navigation};
    navigation->zoom = navigation->visitor_zoom = 1;
    loop_add_timer(stage->views.loop, &session->refresh_timer, refresh, session);
    zoom_start(&session->zoom, navigation);
    online_start(&session->online, navigation);
    typing_start(&session->typing, ui);
    narrator_start(&session->narrator, ui);
    explore_start(&session->explorer, &session->narrator);
    loop_add_timer(stage->views.loop, &session->album_timer, prepare_next, session);
}

bool session_open(Session *session, const Location *wanted, HistoryEffect effect) {
    const Page *page = session_page(session);
    bool stays =
        wanted->fragment[0] && !page->fault.is_set && location_is_same_document(wanted, &page->location);
    if (wanted->scheme == SCHEME_WEB && page->engine->web && !stays) {
        online_open(&session->online, wanted, effect);
        return true;
    }
    Location location = *wanted;
    if (!navigation_locate(&session->navigation, &location))
        return false;
    if (location.scheme != SCHEME_WEB || online_is_opening(&session->online))
        online_note_page(&session->online, &location);
    return navigation_arrive(&session->navigation, &location, effect);
}

bool session_restart(Session *session, const Location *location) {
    online_note_page(&session->online, location);
    return navigation_restart(&session->navigation, location);
}

static bool has_query(const History *history) {
    for (int step = -history->current; history_can_go(history, step); step++)
        if (location_is_search(&history_at(history, step)->location) &&
            history_at(history, step)->location.query[0])
            return true;
    return false;
}

bool session_holds_private(const Session *session) {
    const Page *page = session_page(session);
    Web *web = page->engine->web;
    return session->typing.has_typed || page_is_being_filled_in(page) || page->visitor->changes.state_count ||
           has_query(&session->navigation.history) || scripts_hold_private(&session->scripts) ||
           (web && web_holds_private(web));
}

void session_forget_visitor(Session *session) {
    Web *web = session_page(session)->engine->web;
    typing_forget(&session->typing);
    scripts_forget_visitor(&session->scripts);
    /* It may have been built with their cookies. */
    draft_drop_if_served(&session->navigation.draft);
    pdfs_forget_private(&session_page(session)->engine->pdfs);
    if (web)
        web_forget_visitor(web);
}

bool session_reload(Session *session) {
    online_check(&session->online);
    return navigation_reload_afresh(&session->navigation);
}

bool session_can_go(const Session *session, int step) {
    return history_can_go(&session->navigation.history, step) ||
           (step < 0 && session->online.state == ONLINE_LOADING);
}

void session_go(Session *session, int step) {
    Navigation *navigation = &session->navigation;
    if (step < 0 && online_is_opening(&session->online)) {
        online_note_page(&session->online, &navigation_page(navigation)->location);
        return;
    }
    if (!history_can_go(&navigation->history, step))
        return;
    if (navigation_step_loads(navigation, step))
        online_note_page(&session->online, &history_at(&navigation->history, step)->location);
    navigation_go(navigation, step);
}

void session_open_folder(Session *session) {
    const Page *page = session_page(session);
    const DocumentSet listed = engine_listed_set(page->engine), *set = &listed;
    Location location = {.scheme = SCHEME_FILE, .query = "list"};
    FileInfo info;
    /* To take its button away is to keep visitors from the files that nothing links to. */
    if (!set_can_list(set) || !toolbar_has(&session_ui(session)->toolbar, BUTTON_FOLDER))
        return;
    Slice path = slice_of(page->location.scheme == SCHEME_FILE ? page->location.path : set->root);
    for (;; path = path_folder(path)) {
        string_set(location.path, sizeof location.path, path.length ? path : slice_of(set->root));
        if (!path.length || (set_find(set, location.path, &info) == LOAD_OK && info.is_folder))
            break;
    }
    session_open(session, &location, HISTORY_ADDS);
}

bool session_turn(Session *session, int direction) {
    Location next;
    if (!album_find_next(&session->navigation, direction, &next))
        return false;
    session_open(session, &next, HISTORY_REPLACES);
    session->album_direction = direction;
    timer_set(&session->album_timer, 0);
    return true;
}
