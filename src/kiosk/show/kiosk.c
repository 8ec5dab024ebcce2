/* A set's life: finding it, reading its settings and playlist, and entering it again when it changes.
 * `examine` is where every change on a stick arrives. */
#include "kiosk/show/kiosk.h"

#include "document/page/locate.h"
#include "document/page/pipeline.h"
#include "kiosk/schedule/time_zone.h"
#include "kiosk/show/restart.h"
#include "kiosk/show/set_files.h"
#include "kiosk/show/zones.h"
#include "shell/compositor/stage_frame.h"
#include "sources/sets/local_set.h"

#define DIED_HERE N_("Placard stopped three times while showing it, and will try again when it changes")

static View *view_of(Kiosk *kiosk) {
    return &kiosk->browser.stage.view;
}

static const char *before_load(void *context, const Location *location) {
    Kiosk *kiosk = context;
    slides_set_look(&kiosk->slides, location, &kiosk_page(kiosk)->setup.look);
    kiosk->has_left_out_page = !crashes_may_show(&kiosk->crashes, &kiosk->engine->set, location);
    if (!kiosk->has_left_out_page)
        return NULL;
    char buffer[NOTICE_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    writer_format(&text, N_("%.*s is left out") ": " DIED_HERE ".",
                  SLICE_ARGUMENTS(slice_head(path_name(slice_of(location->path)), 100)));
    if (!kiosk->has_told_of_crashes)
        notice_report(&kiosk->browser.ui.notice, writer_text(&text), 2 * (int64_t)MINUTE);
    kiosk->has_told_of_crashes = true;
    return DIED_HERE;
}

static void turn_by_link(void *kiosk, int direction) {
    kiosk_turn(kiosk, direction);
}

/* Returns whether it can be shown. */
static bool open_stick(Kiosk *kiosk, const Diagnostics *diagnostics) {
    DocumentSet *set = &kiosk->engine->set;
    Source stick = {.name = slice_of(kiosk->stick.root)};
    const char *cause = local_set_open(set, kiosk->stick.root);
    LoadStatus status = cause ? LOAD_OK : set_folder_status(set, set->root);
    if (cause)
        diagnostics_report(diagnostics, SEVERITY_WARNING, &stick, NULL, "%s", cause);
    if (status != LOAD_OK)
        diagnostics_report(diagnostics, SEVERITY_WARNING, &stick, NULL,
                           N_("the stick cannot be read: %s; let everybody read it, or format it as exFAT"),
                           load_status_text(status));
    return !cause && status == LOAD_OK;
}

static Stick find_zip_inside_start(const Kiosk *kiosk) {
    Stick inside = {0};
    if (kiosk->start.scheme == SCHEME_FILE && !kiosk->system_settings.root[0])
        sticks_find_lone_zip(kiosk->start.path, &inside);
    return inside;
}

bool kiosk_shows_published(const Kiosk *kiosk) {
    return kiosk->desk.folder[0] && path_is_within(slice_of(kiosk->stick.root), slice_of(kiosk->desk.folder));
}

typedef enum { ENTRY_NEW, ENTRY_CHANGED, ENTRY_DOWNLOADED } Entry;

/* The stick's if that can be opened, and else the one from the command line. Returns NULL, or why not even
 * that could be opened. */
static const char *open_set(Kiosk *kiosk, Entry entry, const Diagnostics *diagnostics) {
    Location *home = &kiosk->browser.session.home;
    bool shows_stick = kiosk->stick.root[0] && open_stick(kiosk, diagnostics);
    kiosk->inside_start = find_zip_inside_start(kiosk);
    *home = kiosk->start;
    if (shows_stick || kiosk->inside_start.root[0])
        *home = location_of_file(slice_of(shows_stick ? kiosk->stick.root : kiosk->inside_start.root));
    /* A new zip from the same server is part of the visit that is under way. */
    kiosk->engine->trusts_share_links = kiosk_shows_published(kiosk);
    if (entry != ENTRY_DOWNLOADED)
        engine_reach_web(kiosk->engine, home, loop_unix_time(kiosk_loop(kiosk)));
    return shows_stick ? NULL : engine_open_set(kiosk->engine, home, kiosk->system_settings.root);
}

static const char *wrapper_of(const Kiosk *kiosk) {
    return strcmp(kiosk->engine->set.root, kiosk->stick.root) ? kiosk->inside_start.wrapper
                                                              : kiosk->stick.wrapper;
}

static void attach_screen(Kiosk *kiosk, Bitmap screen) {
    Display *display = &kiosk->browser.stage.display;
    display->wall = kiosk->settings.wall;
    stage_attach(&kiosk->browser.stage, screen, 90 * kiosk->settings.quarter_turns);
    Rect whole = wall_place(&display->wall, (Size){display->whole.width, display->whole.height});
    kiosk->browser.session.navigation.zoom =
        settings_zoom(&kiosk->settings, (Size){whole.width, whole.height});
    ui_arrange(&kiosk->browser.ui);
}

static void apply_settings(Kiosk *kiosk) {
    const Settings *settings = &kiosk->settings;
    Loop *loop = kiosk_loop(kiosk);
    Display *display = &kiosk->browser.stage.display;
    engine_use_options(kiosk->engine, &settings->engine);
    time_zone_use(settings->time_zone[0] ? settings->time_zone : kiosk->machine_zone);
    /* --clock is the time that the first set's screen shows. */
    if (kiosk->system_settings.clock)
        loop->clock_offset = time_zone_unix_time(kiosk->system_settings.clock) - loop->now;
    kiosk->system_settings.clock = 0;
    kiosk->browser.session.online.check_interval = settings->refresh;
    kiosk->browser.stage.gestures.swipes_anywhere = slides_exist(&kiosk->slides);
    kiosk->engine->players.media.recordings.may_use_hardware = settings->hardware_video;
    display->tints_damage = settings->show_damage;
    kiosk->browser.ui.toolbar.buttons = settings->buttons;
    if (kiosk->browser.session.speaks_to_all != settings->speech)
        kiosk->engine->aids.has_speech = kiosk->browser.session.speaks_to_all = settings->speech;
    translations_find(&kiosk->engine->translations, &kiosk->engine->set, slice_of(settings->engine.language));
    /* Without its button, each language's files must stay in the menus. */
    if (!settings->toolbar || !(settings->buttons >> BUTTON_LANGUAGE & 1) || kiosk->engine->is_sign)
        kiosk->engine->translations.count = 0;
    attach_screen(kiosk, display->screen);
}

/* A folder that was missing at the start may have come since. */
static uint64_t version_of_set(const Kiosk *kiosk) {
    const DocumentSet *set = &kiosk->engine->set;
    return set->is_confined ? set_files_version(set, wrapper_of(kiosk))
                            : local_set_is_root(kiosk->start.path);
}

/* They stay for as long as it takes to read them, on a screen that is lit whatever its hours. */
static void show_faults(Kiosk *kiosk) {
    enum { AT_LEAST = 20000, FOR_EACH = 10000, AT_MOST = 2 * MINUTE };
    const FaultList *faults = &kiosk->settings.faults;
    int64_t duration =
        faults->count ? time_earlier(AT_MOST, AT_LEAST + (int64_t)faults->count * FOR_EACH) : 0;
    char buffer[NOTICE_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    fault_list_write(faults, &text);
    notice_report(&kiosk->browser.ui.notice, writer_text(&text), duration ? duration : NEVER);
    blanking_reset(&kiosk->blanking, duration);
}

void kiosk_replace_fault(Kiosk *kiosk, const char *subject, const char *old, const char *fault) {
    FaultList *faults = &kiosk->settings.faults;
    fault_list_remove(faults, slice_of(old));
    if (fault[0])
        fault_list_note(faults, &(Diagnostic){SEVERITY_WARNING, slice_of(subject), .cause = slice_of(fault)});
    show_faults(kiosk);
}

void kiosk_hear_machine(Kiosk *kiosk) {
    FaultList *faults = &kiosk->settings.faults;
    FaultList old = kiosk->machine.faults;
    unsigned count = faults->count;
    machine_read(&kiosk->machine, kiosk->system_settings.machine_dir,
                 &(Diagnostics){fault_list_note, faults, false});
    bool has_news = faults->count > count;
    for (Slice lines = {old.text, old.length}, line; (line = slice_cut(&lines, '\n')).length;)
        if (!fault_list_has(&kiosk->machine.faults, line))
            fault_list_remove(faults, line);
    if (has_news)
        show_faults(kiosk);
}

static void enter_set(Kiosk *kiosk, Entry entry) {
    Engine *engine = kiosk->engine;
    Browser *browser = &kiosk->browser;
    SlidePlace place = entry == ENTRY_NEW ? (SlidePlace){0} : slides_place(&kiosk->slides);
    stage_leave_layout(&browser->stage);
    zones_close(&kiosk->zones);
    draft_drop(&browser->session.navigation.draft);
    search_index_forget(&browser->searching.index);
    unlisted_forget(&kiosk->unlisted);
    content_watcher_forget_slide_folders(&kiosk->content_watcher);
    if (entry == ENTRY_NEW) {
        retries_forget(&engine->retries);
        pictures_forget_failures(&engine->pictures);
        pdfs_forget(&engine->pdfs);
        recordings_forget(&engine->players.media.recordings);
    }
    music_stop(&kiosk->music);
    kiosk->is_borrowed = false;
    kiosk->slides.show.interludes = (Interludes){0};
    slides_pause(&kiosk->slides);
    /* Its caption goes with the playlist. */
    browser_page(browser)->setup.look = (PictureLook){0};

    /* The machine's own faults are shown once, with the first set's. */
    kiosk->settings = kiosk->system_settings;
    kiosk->settings.faults.log = &engine->diagnostics;
    kiosk->system_settings.faults = (FaultList){0};
    Diagnostics diagnostics = {fault_list_note, &kiosk->settings.faults, false};
    const char *cause = open_set(kiosk, entry, &diagnostics);
    set_files_read_settings(engine, &diagnostics, wrapper_of(kiosk), &kiosk->settings);
    /* A visitor at one screen of a wall would tear its picture. */
    if (kiosk->settings.wall.part) {
        kiosk->settings.engine.is_in_step = true;
        kiosk->settings.sign = SIGN_ON;
    }
    engine->is_sign = kiosk->slides.show.is_sign = restart_wants_sign(kiosk) && !kiosk->is_borrowed;
    restart_load_playlist(kiosk, &kiosk->slides.show.playlist, &diagnostics);
    kiosk->set_version = version_of_set(kiosk);
    apply_settings(kiosk);

    show_faults(kiosk);
    restart_from(kiosk, &place);
    if (cause && local_set_is_root(browser->session.home.path))
        page_show_failure(browser_page(browser), &browser->session.home, cause);
}

/* A panel that comes and goes under a visitor's finger does not send them away. */
void kiosk_set_reach(Kiosk *kiosk, bool is_out_of_reach) {
    kiosk->is_out_of_reach = is_out_of_reach;
    if (!is_out_of_reach || !kiosk->has_visitor)
        restart_follow_sign(kiosk);
}

/* A visitor stays on the same page, if the new set has it. */
static void take_download(void *context) {
    Kiosk *kiosk = context;
    Browser *browser = &kiosk->browser;
    Location location = browser_page(browser)->location;
    Point scroll = view_of(kiosk)->wanted.scroll;
    bool had_visitor = kiosk->has_visitor;
    enter_set(kiosk, ENTRY_DOWNLOADED);
    if (location.scheme != SCHEME_FILE || slides_exist(&kiosk->slides) ||
        page_locate(browser_page(browser), &location) != LOAD_OK)
        return;
    if (!location_is_same_document(&location, &browser_page(browser)->location))
        navigation_arrive(&browser->session.navigation, &location, HISTORY_ADDS);
    stage_finish_layout(&browser->stage);
    view_scroll_to(view_of(kiosk), scroll);
    if (had_visitor)
        visit_note(kiosk);
}

static bool has_more_to_show(const Page *page) {
    const Viewing *viewing = page_viewing(page);
    return viewing->part_count > 1 || viewing->staging.next_build || viewing->staging.is_exhibit ||
           page->recordings.count;
}

/* Only its helper can tell that a set's lone document is slides. */
static void play_lone_slides(Kiosk *kiosk) {
    const Page *page = kiosk_page(kiosk);
    const Location *home = &kiosk->browser.session.home;
    bool is_lone = kiosk->slides.show.playlist.has_lone_document ||
                   (home->scheme == SCHEME_WEB && kiosk->browser.session.navigation.history.count == 1);
    if (!is_lone || slides_exist(&kiosk->slides) || kiosk->has_visitor || !page_viewing(page)->is_slideshow ||
        !has_more_to_show(page))
        return;
    playlist_adopt(&kiosk->slides.show.playlist,
                   home->scheme == SCHEME_WEB ? home->path : page->location.path);
    kiosk->browser.stage.gestures.swipes_anywhere = true;
    restart_from_top(kiosk);
}

static bool has_page_before(const Kiosk *kiosk) {
    return history_can_go(&kiosk->browser.session.navigation.history, -1);
}

/* A recording that has no page to return to, and no slide after it, starts again. */
static void aim_own_recording(Kiosk *kiosk) {
    Player *own = page_own_player(kiosk_page(kiosk));
    if (own && has_page_before(kiosk) && !own->is_chosen) {
        own->is_chosen = true;
        own->controls_until = kiosk_loop(kiosk)->now + CONTROLS_STAY;
    }
    if (own && !kiosk_page(kiosk)->setup.look.is_slide)
        own->loops = !has_page_before(kiosk);
}

/* Whoever has just touched the screen is taken to be watching what that has started. */
static void note_chosen_recordings(Kiosk *kiosk) {
    enum { JUST_NOW = 2000 };
    Page *page = kiosk_page(kiosk);
    if (!page_viewing(page)->staging.build || !kiosk->has_visitor ||
        kiosk_loop(kiosk)->now > kiosk->last_input_at + JUST_NOW)
        return;
    FOR_EACH_RECORDING(&page->recordings, recording)
        if (recording->player)
            recording->player->is_chosen = true;
}

static void follow_page(void *context) {
    Kiosk *kiosk = context;
    play_lone_slides(kiosk);
    aim_own_recording(kiosk);
    content_watcher_follow(&kiosk->content_watcher, kiosk_page(kiosk));
    note_chosen_recordings(kiosk);
    slides_follow_page(&kiosk->slides);
    deck_clock_follow(&kiosk->deck_clock);
    music_follow(&kiosk->music);
}

static void follow_recording(void *context) {
    Kiosk *kiosk = context;
    /* Whoever has watched one to its end has not been idle. */
    FOR_EACH_RECORDING(&kiosk_page(kiosk)->recordings, recording) {
        if (!recording->player || recording->player->state != PLAYER_ENDED || !recording->player->is_chosen)
            continue;
        visit_note(kiosk);
        recording->player->is_chosen = false;
    }
    music_follow(&kiosk->music);
    const Player *own = page_own_player(kiosk_page(kiosk));
    if (!own || own->state != PLAYER_ENDED)
        return;
    if (has_page_before(kiosk)) {
        session_go(&kiosk->browser.session, -1);
    } else if (kiosk->slides.is_playing) {
        slides_go_on(&kiosk->slides);
    } else if (slides_exist(&kiosk->slides)) {
        restart_forget_visitor(kiosk);
        slides_resume(&kiosk->slides);
    }
}

static void reload_if_stale(Kiosk *kiosk) {
    Page *page = kiosk_page(kiosk);
    if (page->location.scheme == SCHEME_WEB || !page_files_are_stale(&page->files))
        return;
    Location location = page->location;
    if (page_locate(page, &location) == LOAD_OK && location_is_same_document(&location, &page->location))
        navigation_reload(&kiosk->browser.session.navigation);
    else if (kiosk->slides.is_playing)
        slides_go_on(&kiosk->slides);
    else
        restart_from_top(kiosk);
}

/* What the owner has published counts as a stick, for as long as no real one is in. */
static Stick find_stick(const Kiosk *kiosk) {
    char published[LIMIT_URL_BYTES];
    Stick stick = sticks_find_set(kiosk->media.path);
    desk_find_published(&kiosk->desk, published);
    return stick.root[0] || !published[0] ? stick : sticks_find_in(published);
}

/* Whoever can see the welcome page stands before a screen that is nobody's yet. */
static void invite(void *context, Writer *page_address, Writer *pairing_address, Writer *code) {
    Kiosk *kiosk = context;
    Path welcome;
    path_join(welcome, sizeof welcome, slice_of(kiosk->engine->share), SLICE(WELCOME_FOLDER));
    const Invitation *invitation =
        strcmp(kiosk->engine->set.root, welcome) ? NULL : desk_welcome(&kiosk->desk, kiosk_loop(kiosk)->now);
    if (desk_is_reachable(&kiosk->desk))
        desk_write_address(&kiosk->desk, NULL, page_address);
    if (invitation) {
        desk_write_address(&kiosk->desk, invitation, pairing_address);
        writer_put_string(code, invitation->code);
    }
}

/* Something has changed on a disk. */
static void examine(void *context) {
    Kiosk *kiosk = context;
    const DocumentSet *set = &kiosk->engine->set;
    Stick stick = find_stick(kiosk), inside_start = find_zip_inside_start(kiosk);
    bool is_other_set = strcmp(stick.root, kiosk->stick.root) != 0 ||
                        strcmp(inside_start.root, kiosk->inside_start.root) != 0;
    const Page *page = kiosk_page(kiosk);
    bool is_changed = !is_other_set && set_is_on_disk(set) &&
                      (set_is_outdated(set) || version_of_set(kiosk) != kiosk->set_version ||
                       restart_has_other_slides(kiosk));
    kiosk->stick = stick;
    unlisted_forget(&kiosk->unlisted);
    if (is_other_set) {
        enter_set(kiosk, ENTRY_NEW);
    } else if (visit_is_held(kiosk)) {
        timer_set(&kiosk->content_watcher.quiet, FINGER_PATIENCE);
    } else if (page_is_being_filled_in(page) &&
               (is_changed || page_files_staleness(&page->files) & STALE_CONTENT)) {
        timer_set(&kiosk->content_watcher.quiet, FORM_PATIENCE);
    } else if (is_changed) {
        enter_set(kiosk, ENTRY_CHANGED);
    } else {
        content_watcher_follow(&kiosk->content_watcher, kiosk_page(kiosk));
        if (!location_is_search(&kiosk_page(kiosk)->location))
            search_index_forget(&kiosk->browser.searching.index);
        reload_if_stale(kiosk);
        slides_measure_again(&kiosk->slides);
        stage_renew_zones(&kiosk->browser.stage);
    }
}

static void follow_blanking(void *context) {
    Kiosk *kiosk = context;
    slides_follow_blanking(&kiosk->slides);
    music_follow(&kiosk->music);
}

static bool may_build(void *context, const Location *location) {
    Kiosk *kiosk = context;
    return crashes_may_build(&kiosk->crashes, &kiosk->engine->set, location);
}

static void end_building(void *kiosk) {
    crashes_end_building(&((Kiosk *)kiosk)->crashes);
}

static void follow_zone(void *context) {
    Kiosk *kiosk = context;
    content_watcher_follow(&kiosk->content_watcher, kiosk_page(kiosk));
}

bool kiosk_start(Kiosk *kiosk, Engine *engine, const Settings *settings, Loop *loop, Bitmap screen,
                 const Location *start) {
    Browser *browser = &kiosk->browser;
    kiosk->engine = engine;
    engine->guard = (CrashGuard){may_build, end_building, kiosk};
    kiosk->unlisted.engine = engine;
    engine->listing = unlisted_listing(&kiosk->unlisted);
    kiosk->system_settings = *settings;
    kiosk->start = *start;
    orders_load(&kiosk->orders, settings);
    desk_open(&kiosk->desk, &kiosk->system_settings);
    engine->invite = (Inviter){invite, kiosk};
    kiosk->surroundings.started_at = loop->now;
    engine->values = kiosk->orders.values;
    if (settings->media[0] && !location_from_argument(&kiosk->media, settings->media))
        kiosk->media.path[0] = '\0';

    if (!browser_start(browser, engine, loop))
        return false;
    browser->stage.display.screen = screen;
    zones_start(&kiosk->zones, &browser->stage, &kiosk->settings);
    kiosk->zones.after_turn = (Callback){follow_zone, kiosk};
    browser->session.after_load = (Callback){follow_page, kiosk};
    browser->stage.after_recording = (Callback){follow_recording, kiosk};
    kiosk->music = (Music){.view = view_of(kiosk), .playlist = &kiosk->slides.show.playlist};
    browser->session.navigation.before_load = before_load;
    browser->session.navigation.owner = kiosk;
    crashes_open(&kiosk->crashes, settings, start);
    browser->session.online.on_new_set = (Callback){take_download, kiosk};
    slides_start(&kiosk->slides, &browser->session, &kiosk->settings);
    deck_clock_start(&kiosk->deck_clock, &kiosk->slides);
    visit_start(kiosk);
    browser->session.turn = turn_by_link;
    browser->session.owner = kiosk;
    blanking_start(&kiosk->blanking, &browser->ui, &kiosk->settings, &kiosk->orders,
                   (Callback){follow_blanking, kiosk});
    Storage *storage = &kiosk->browser.session.scripts.storage;
    if ((settings->script[0] && !settings->state_dir[0]) ||
        !settings_state_file(settings, "storage", storage->path))
        storage->path[0] = '\0';
    content_watcher_start(&kiosk->content_watcher, loop, kiosk->media.path, (Callback){examine, kiosk});

    machine_read(&kiosk->machine, settings->machine_dir,
                 &(Diagnostics){fault_list_note, &kiosk->system_settings.faults, false});
    time_zone_of_machine(kiosk->machine_zone);
    kiosk->stick = find_stick(kiosk);
    enter_set(kiosk, ENTRY_NEW);
    return true;
}

void kiosk_close(Kiosk *kiosk) {
    zones_close(&kiosk->zones);
    show_close(&kiosk->slides.show);
    unlisted_forget(&kiosk->unlisted);
    crashes_close(&kiosk->crashes);
    content_watcher_close(&kiosk->content_watcher);
    browser_close(&kiosk->browser);
}

int kiosk_alert(Kiosk *kiosk, Slice text) {
    string_set(kiosk->orders.alert, sizeof kiosk->orders.alert, text);
    blanking_obey(&kiosk->blanking);
    /* The screen does not wait for the disk. */
    stage_show(&kiosk->browser.stage);
    return orders_store(&kiosk->orders, &kiosk->system_settings);
}

void kiosk_resize(Kiosk *kiosk, Bitmap screen) {
    attach_screen(kiosk, screen);
    navigation_refit(&kiosk->browser.session.navigation);
}

static void grant(Kiosk *kiosk, Request request) {
    if (request == REQUEST_QUIT && !kiosk->settings.engine.is_kiosk)
        kiosk->has_quit = true;
    if (request == REQUEST_NEXT || request == REQUEST_PREVIOUS)
        slides_turn(&kiosk->slides, request == REQUEST_NEXT ? 1 : -1);
}

bool kiosk_turn(Kiosk *kiosk, int direction) {
    Request request = browser_turn(&kiosk->browser, direction);
    grant(kiosk, request);
    return request != REQUEST_NONE;
}

/* Whoever is typing needs the keys that a field or a search takes. */
static const char *binding_of(const Kiosk *kiosk, const Input *input) {
    bool is_typing = kiosk->browser.session.typing.is_on || location_is_search(&kiosk_page(kiosk)->location);
    bool may_be_bound = kiosk->run_binding && (input->label || !is_typing);
    return may_be_bound ? bindings_find(&kiosk->settings.bindings, input) : NULL;
}

/* A push button works at once on a dark screen. A key with no meaning, as a motion sensor's, only wakes it.
 */
static bool press_button(Kiosk *kiosk, const Input *input) {
    const char *bound = binding_of(kiosk, input);
    if (!bound && input->kind != INPUT_SPARE_KEY)
        return false;
    blanking_wake(&kiosk->blanking);
    if (bound)
        kiosk->run_binding(kiosk->owner, bound);
    return true;
}

void kiosk_input(Kiosk *kiosk, const Input *input) {
    Browser *browser = &kiosk->browser;
    Gestures *gestures = &browser->stage.gestures;
    if (input->kind == INPUT_QUIT) {
        grant(kiosk, REQUEST_QUIT);
        return;
    }
    if (orders_hold_screen(&kiosk->orders)) {
        /* It may end a touch that began before. */
        if (input_is_touch(input))
            browser_input(browser, &(Input){.kind = INPUT_CANCEL, .finger = input->finger});
        return;
    }
    if (press_button(kiosk, input))
        return;
    if (kiosk->settings.wall.part || (kiosk->settings.sign == SIGN_ON && input_is_touch(input)))
        return;
    kiosk->is_borrowed = restart_wants_sign(kiosk);
    /* A key was not meant for a page that it has only just brought. */
    bool only_wakes = restart_follow_sign(kiosk) || kiosk->browser.stage.views.is_blank;
    kiosk->last_input_at = kiosk_loop(kiosk)->now;
    notice_report(&kiosk->browser.ui.notice, SLICE(""), NEVER);
    visit_note(kiosk);
    /* A finger that wakes the screen is followed all the same, so that its release means nothing. A character
     * may be the first of a scanned code. */
    if (!only_wakes || input_is_touch(input) ||
        (input->kind == INPUT_TEXT && typing_takes_text(&browser->session.typing)))
        grant(kiosk, browser_input(browser, input));
    if (only_wakes)
        gestures_cancel(gestures);
    /* A paused playlist gets its toolbar, but not under a finger that is still down. */
    if (!gestures_finger_is_down(gestures))
        navigation_refit(&browser->session.navigation);
}
