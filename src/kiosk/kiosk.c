#include "kiosk/kiosk.h"

#include "kiosk/set_files.h"
#include "kiosk/sticks.h"
#include "page/locate.h"
#include "page/pipeline.h"
#include "sets/local_set.h"

enum { RESUME_TIME = 30000, SETTINGS_NOTICE_STAYS = 10000 };

static View *view_of(Kiosk *kiosk) {
    return &kiosk->browser.stage.view;
}

static void forget_visitor(Kiosk *kiosk) {
    kiosk->browser.session.navigation.visitor_zoom = 1;
    kiosk->has_visitor = false;
    timer_stop(&kiosk->idle_timer);
}

/* To the set's first slide or home page. */
static void start_over(Kiosk *kiosk) {
    Session *session = &kiosk->browser.session;
    forget_visitor(kiosk);
    if (slides_exist(&kiosk->slides)) {
        slides_play_from_start(&kiosk->slides);
        return;
    }
    slides_pause(&kiosk->slides);
    session_restart(session, &session->home);
}

static void end_visit(void *context) {
    Kiosk *kiosk = context;
    if (kiosk->settings.idle_home) {
        start_over(kiosk);
        return;
    }
    forget_visitor(kiosk);
    slides_resume(&kiosk->slides);
}

void kiosk_note_visitor(Kiosk *kiosk) {
    kiosk->has_visitor = true;
    slides_pause(&kiosk->slides);
    if (kiosk->settings.idle_home)
        timer_set(&kiosk->idle_timer, kiosk->settings.idle_home);
    else if (slides_exist(&kiosk->slides))
        timer_set(&kiosk->idle_timer, RESUME_TIME);
    blanking_wake(&kiosk->blanking);
}

typedef struct {
    const Diagnostics *log;
    char text[sizeof((Sight){0}.notice)];
} FirstFault;

/* The person with the stick has no terminal, so the first fault in its settings goes on the screen too. */
static void note_settings_fault(void *context, const Diagnostic *diagnostic) {
    FirstFault *fault = context;
    fault->log->listen(fault->log->context, diagnostic);
    if (fault->text[0])
        return;
    Writer text = writer_over(fault->text, sizeof fault->text);
    writer_put(&text, path_name(diagnostic->file));
    writer_format(&text, diagnostic->line ? ", line %u: " : ": ", diagnostic->line);
    writer_put(&text, diagnostic->cause);
    writer_string(&text);
}

/* The stick's if that can be opened, and else the one from the command line. Returns NULL, or why not even
 * that could be opened. */
static const char *open_set(Kiosk *kiosk, const Diagnostics *diagnostics) {
    Engine *engine = kiosk->engine;
    Location *home = &kiosk->browser.session.home;
    const char *cause = kiosk->stick[0] ? local_set_open(&engine->set, kiosk->stick) : NULL;
    if (cause)
        diagnostics_report(diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(kiosk->stick)}, NULL,
                           "%s", cause);
    bool shows_stick = kiosk->stick[0] && !cause;
    *home = shows_stick ? location_of_file(slice_of(kiosk->stick)) : kiosk->start;
    /* A new zip from the same server is part of the visit that is under way. */
    if (shows_stick || !engine->set.url[0])
        engine_reach_web(engine, home, loop_unix_time(view_of(kiosk)->loop));
    return shows_stick ? NULL : engine_open_set(engine, home, kiosk->system_settings.root);
}

static void apply_settings(Kiosk *kiosk) {
    const Settings *settings = &kiosk->settings;
    Session *session = &kiosk->browser.session;
    View *view = view_of(kiosk);
    engine_use_options(kiosk->engine, &settings->engine);
    session->navigation.zoom = settings->zoom;
    session->online.check_interval = settings->refresh;
    kiosk->browser.stage.gestures.swipes_anywhere = slides_exist(&kiosk->slides);
    view->tints_damage = settings->show_damage;
    view_attach(view, view->screen, 90 * settings->quarter_turns);
}

/* A folder that was missing at the start may have come since. */
static uint64_t version_of_set(const Kiosk *kiosk) {
    const DocumentSet *set = &kiosk->engine->set;
    return set->is_confined ? set_files_version(set) : local_set_is_root(kiosk->start.path);
}

static void enter_set(Kiosk *kiosk) {
    Engine *engine = kiosk->engine;
    Browser *browser = &kiosk->browser;
    const Location *home = &browser->session.home;
    FirstFault fault = {&engine->diagnostics, ""};
    Diagnostics diagnostics = {note_settings_fault, &fault, false};
    Reader reader = engine_reader(engine, &diagnostics);
    /* The page is about to go, so its memory can be borrowed. */
    stage_leave_layout(&browser->stage);
    Ledger ledger = {0};
    Arena work = arena_over(engine->page_memory.base, engine->page_memory.size, "", &ledger);
    search_index_forget(&browser->search);

    const char *cause = open_set(kiosk, &diagnostics);
    kiosk->settings = kiosk->system_settings;
    set_files_read_settings(&reader, &kiosk->settings, work);
    kiosk->slides.playlist.slides.count = 0;
    if (!cause && home->scheme == SCHEME_FILE && !strcmp(home->path, engine->set.root))
        playlist_load(&kiosk->slides.playlist, engine, work, &diagnostics);
    kiosk->set_version = version_of_set(kiosk);
    apply_settings(kiosk);

    start_over(kiosk);
    if (cause && local_set_is_root(kiosk->start.path))
        page_show_failure(&browser->page, &kiosk->start, cause);
    if (fault.text[0])
        view_notify(view_of(kiosk), slice_of(fault.text), SETTINGS_NOTICE_STAYS);
    blanking_reset(&kiosk->blanking);
}

/* A visitor stays on the same page, if the new set has it. */
static void take_download(void *context) {
    Kiosk *kiosk = context;
    Browser *browser = &kiosk->browser;
    Location location = browser->page.location;
    Point scroll = view_of(kiosk)->wanted.scroll;
    bool had_visitor = kiosk->has_visitor;
    enter_set(kiosk);
    if (location.scheme != SCHEME_FILE || slides_exist(&kiosk->slides) ||
        page_locate(&browser->page, &location) != LOAD_OK)
        return;
    if (!location_is_same_document(&location, &browser->page.location))
        navigation_arrive(&browser->session.navigation, &location, HISTORY_ADDS);
    stage_finish_layout(&browser->stage);
    view_scroll_to(view_of(kiosk), scroll);
    if (had_visitor)
        kiosk_note_visitor(kiosk);
}

static void follow_page(void *context) {
    Kiosk *kiosk = context;
    lookout_follow(&kiosk->lookout, &kiosk->browser.page);
}

static void reload_if_stale(Kiosk *kiosk) {
    Page *page = &kiosk->browser.page;
    if (page->location.scheme == SCHEME_WEB || !page_files_are_stale(&page->files))
        return;
    Location location = page->location;
    if (page_locate(page, &location) == LOAD_OK && location_is_same_document(&location, &page->location))
        navigation_reload(&kiosk->browser.session.navigation);
    else
        start_over(kiosk);
}

/* Something has changed on a disk. */
static void examine(void *context) {
    Kiosk *kiosk = context;
    const DocumentSet *set = &kiosk->engine->set;
    char stick[LIMIT_URL_BYTES];
    sticks_find_set(kiosk->media.path, stick);
    bool has_changed =
        set_is_on_disk(set) && (set_is_outdated(set) || version_of_set(kiosk) != kiosk->set_version);
    if (has_changed || strcmp(stick, kiosk->stick) != 0) {
        memcpy(kiosk->stick, stick, sizeof stick);
        enter_set(kiosk);
        return;
    }
    follow_page(kiosk);
    if (!location_is_search(&kiosk->browser.page.location))
        search_index_forget(&kiosk->browser.search);
    reload_if_stale(kiosk);
}

static void follow_blanking(void *slides) {
    slides_follow_blanking(slides);
}

bool kiosk_start(Kiosk *kiosk, Engine *engine, const Settings *settings, Loop *loop, Bitmap screen,
                 const Location *start) {
    Browser *browser = &kiosk->browser;
    kiosk->engine = engine;
    kiosk->system_settings = *settings;
    kiosk->start = *start;
    if (settings->media[0] && !location_from_argument(&kiosk->media, settings->media))
        kiosk->media.path[0] = '\0';

    browser_start(browser, engine, loop);
    browser->stage.view.screen = screen;
    browser->session.after_load = browser->stage.after_layout = (Callback){follow_page, kiosk};
    browser->session.online.on_new_set = (Callback){take_download, kiosk};
    slides_start(&kiosk->slides, &browser->session, &kiosk->settings);
    loop_add_timer(loop, &kiosk->idle_timer, end_visit, kiosk);
    blanking_start(&kiosk->blanking, view_of(kiosk), &kiosk->settings,
                   (Callback){follow_blanking, &kiosk->slides});
    lookout_start(&kiosk->lookout, loop, kiosk->media.path, (Callback){examine, kiosk});

    sticks_find_set(kiosk->media.path, kiosk->stick);
    enter_set(kiosk);
    return !browser->page.fault.is_set;
}

void kiosk_close(Kiosk *kiosk) {
    lookout_close(&kiosk->lookout);
    browser_close(&kiosk->browser);
}

void kiosk_resize(Kiosk *kiosk, Bitmap screen) {
    view_attach(view_of(kiosk), screen, 90 * kiosk->settings.quarter_turns);
    navigation_refit(&kiosk->browser.session.navigation);
}

static void grant(Kiosk *kiosk, Request request) {
    if (request == REQUEST_QUIT && !kiosk->settings.kiosk)
        kiosk->has_quit = true;
    if (request == REQUEST_NEXT || request == REQUEST_PREVIOUS)
        slides_turn(&kiosk->slides, request == REQUEST_NEXT ? 1 : -1);
}

void kiosk_input(Kiosk *kiosk, const Input *input) {
    Browser *browser = &kiosk->browser;
    Gestures *gestures = &browser->stage.gestures;
    if (input->kind == INPUT_QUIT) {
        grant(kiosk, REQUEST_QUIT);
        return;
    }
    bool only_wakes = view_of(kiosk)->wanted.is_blank;
    kiosk_note_visitor(kiosk);
    /* A finger that wakes the screen is followed all the same, so that its release means nothing. */
    if (!only_wakes || input->kind <= INPUT_RELEASE)
        grant(kiosk, browser_input(browser, input));
    if (only_wakes)
        gestures_cancel(gestures);
    /* A paused playlist gets its toolbar, but not under a finger that is still down. */
    if (!gestures_finger_is_down(gestures))
        navigation_refit(&browser->session.navigation);
}
