/* A zone is a small show of its own: one view for the slide, and a draft for the next. It lives for as long
 * as its host has the frame. While that is only a draft, the zone stands at its first slide. */
#include "kiosk/show/zones.h"

#include "document/page/locate.h"
#include "document/page/pipeline.h"
#include "kiosk/show/playlist.h"
#include "kiosk/show/show.h"
#include "shell/compositor/draft.h"

enum {
    SHORTEST_SLIDE = 500,
    TRIES_AT_ONCE = 16,
    RETRY_TIME = 10000,
    PREPARE_AFTER = 200,
    MOST_ZONES = 4 * LIMIT_ZONES
};

struct Zone {
    Zone *next;
    Page *host;
    uint64_t key;
    uint64_t version; /* of its playlist or folder */
    char path[LIMIT_URL_BYTES];
    Show show;
    View view;
    Draft draft;
    bool is_running;
    bool is_on_slide; /* so it goes on from where it was when that comes round */
    int64_t retry_at; /* while none of its slides can be shown; else NEVER */
};

static int64_t time_of(const Zones *zones) {
    return loop_unix_time(zones->stage->views.loop);
}

static uint64_t key_of(const Page *host, const ZoneFrame *frame) {
    return hash_mix(slice_hash(slice_of(host->location.path)), frame->key);
}

static const ZoneFrame *frame_of(const Zone *zone) {
    const Page *host = zone->view.page->host;
    for (size_t i = 0; host && i < host->pictures.zones.count; i++)
        if (key_of(host, &host->pictures.zones.list[i]) == zone->key)
            return &host->pictures.zones.list[i];
    return NULL;
}

static void read_playlist(Zone *zone, bool is_quiet) {
    Engine *engine = zone->host->engine;
    is_quiet |= view_root(&zone->view)->page->role == PAGE_THUMBNAIL;
    Reader reader = engine_reader(engine, is_quiet ? &(Diagnostics){0} : &engine->diagnostics);
    uint64_t before = zone->show.playlist.version;
    zone->show.playlist.keeps_gaps = show_is_in_step(&zone->show);
    playlist_load_zone(&zone->show.playlist, &reader, zone->path);
    zone->show.timetable.measured = 0;
    /* Their captions lay in the old one. */
    zone->view.page->setup.look.caption = SLICE("");
    if (zone->draft.view.page)
        zone->draft.view.page->setup.look.caption = SLICE("");
    if (zone->show.playlist.version != before)
        draft_drop(&zone->draft);
}

static void clear(Zone *zone) {
    page_reset(zone->view.page, &(Location){0}, (Room){0});
    zone->view.page->fault = (Fault){0};
}

/* A zone that is one page has the query and the fragment that its frame names. */
static Location location_of(const Zone *zone, Step step) {
    Location own = show_location(&zone->show, step), named;
    const ZoneFrame *frame = frame_of(zone);
    Slice url = frame ? tree_attribute(&zone->host->tree, frame->owner, NAME_src) : SLICE("");
    set_aim(&zone->host->engine->set, page_base(zone->host), url, &named, &(FileInfo){0});
    return strcmp(named.path, own.path) ? own : named;
}

/* Returns whether there is something to see, or will be when a server has answered. */
static bool load(Zones *zones, Zone *zone) {
    View *view = &zone->view;
    Step step = zone->show.sequencer.step;
    gestures_forget(&zones->stage->gestures, view);
    view_leave_layout(view);
    view->wanted.scroll = (Point){0};
    view->all->engine->now = time_of(zones);
    page_leave(view->page);
    if (!show_slide(&zone->show, step)) {
        clear(zone);
        return true;
    }
    Location location = location_of(zone, step);
    view->page->setup.look = show_look(&zone->show, step);
    LoadStatus status = page_locate(view->page, &location);
    if (status == LOAD_PENDING) {
        clear(zone);
        page_files_add(&view->page->files, location.path, NULL);
        return true;
    }
    if (status != LOAD_OK)
        page_show_status(view->page, &location, status);
    else if (view->page->is_draft || !draft_adopt(&zone->draft, view, &location))
        draft_load_guarded(view->page, &location, EXTENT_WHOLE);
    return !page_has_failed(view->page);
}

static int64_t away_of(const Zone *zone) {
    return zone->host->setup.look.pace.away;
}

/* Returns whether the clock has put it at another step. A draft's zone stands where it will be when that
 * comes. */
static bool follow_clock(Zone *zone, int64_t now) {
    Show *show = &zone->show;
    bool is_new = show_follow_clock(
        show, away_of(zone), zone->host->is_draft ? time_later(now, zone->host->setup.look.pace.start) : now);
    if (is_new)
        sequencer_go(&show->sequencer, show->turn.step, show->turn.since);
    return is_new;
}

/* Those that cannot be shown are passed over. If none can, the zone stays empty for a while. */
static void show_step(Zones *zones, Zone *zone) {
    int most = int_min(TRIES_AT_ONCE, playlist_count(&zone->show.playlist)), tries = most;
    zone->retry_at = NEVER;
    while (!load(zones, zone)) {
        if (--tries <= 0) {
            clear(zone);
            zone->retry_at = time_of(zones) + RETRY_TIME;
            break;
        }
        if (show_is_in_step(&zone->show))
            show_stand_in(&zone->show, away_of(zone), most - tries);
        else
            show_move_on(&zone->show, time_of(zones));
    }
    if (zone->is_running)
        stage_hold(zones->stage, PICTURE_PATIENCE);
    callback_run(zones->after_turn);
}

static bool is_alone(const Zone *zone, int64_t now) {
    return step_equal(show_next(&zone->show, now), zone->show.sequencer.step);
}

static bool is_over(const Zone *zone, int64_t now) {
    const Page *page = zone->view.page;
    const Sequencer *sequencer = &zone->show.sequencer;
    const Player *player = page_own_player(page);
    if (zone->retry_at != NEVER)
        return now >= zone->retry_at || now < sequencer->since;
    if (page_has_failed(page) || (player && player->state == PLAYER_ENDED))
        return true;
    return !is_alone(zone, now) && sequencer_is_over(sequencer, now) && !show_media_time_left(page);
}

static int64_t run_in_step(Zones *zones, Zone *zone) {
    Show *show = &zone->show;
    int64_t now = time_of(zones);
    if (now >= show->looks_again_at || now < show->turn.since) {
        if (now >= show->turn.until)
            read_playlist(zone, true);
        if (follow_clock(zone, now) || zone->retry_at != NEVER)
            show_step(zones, zone);
    } else if (page_has_failed(zone->view.page)) {
        show_step(zones, zone);
    }
    Player *player = page_own_player(zone->view.page);
    if (player)
        player->loops = true;
    if (now < show->turn.since + PREPARE_AFTER)
        return time_earlier(show->turn.since + PREPARE_AFTER, show->looks_again_at);
    show_prepare(show, &zone->draft, now,
                 show->turn.until == NEVER ? NEVER
                                           : show->turn.until - zones->stage->views.loop->clock_offset);
    return show->looks_again_at;
}

/* Returns when it is next due. */
static int64_t run(Zones *zones, Zone *zone) {
    Show *show = &zone->show;
    int64_t now = time_of(zones);
    if (is_over(zone, now)) {
        /* Nothing watches the folders that it names. */
        read_playlist(zone, true);
        show_move_on(show, now);
        show_step(zones, zone);
    }
    const Slide *slide = show_slide(show, show->sequencer.step);
    Player *player = page_own_player(zone->view.page);
    int64_t due = is_alone(zone, now) ? NEVER : sequencer_due(&show->sequencer);
    if (due != NEVER)
        due = time_later(due, now + show_media_time_left(zone->view.page));
    if (player && slide)
        player->loops = slide->duration || is_alone(zone, now);
    if (zone->retry_at != NEVER)
        return zone->retry_at;
    int64_t prepare_at = show->sequencer.since + PREPARE_AFTER, hours = show_next_hours(show, now);
    if (now < prepare_at && !is_alone(zone, now))
        return time_earlier(prepare_at, hours);
    show_prepare(show, &zone->draft, now,
                 due == NEVER ? NEVER : due - zones->stage->views.loop->clock_offset);
    return time_earlier(due, hours);
}

/* Puts it at its first slide, or where it was left. */
static void rewind_zone(Zones *zones, Zone *zone) {
    Sequencer *sequencer = &zone->show.sequencer;
    int64_t now = time_of(zones);
    if (show_is_in_step(&zone->show)) {
        zone->show.turn.step = NO_STEP;
        sequencer_go(sequencer, NO_STEP, now);
        follow_clock(zone, now);
        return;
    }
    sequencer_go(sequencer, NO_STEP, now);
    if (zone->is_on_slide)
        bookmarks_resume(&zone->host->engine->bookmarks, zone->key, sequencer, now);
    const Slide *slide = show_slide(&zone->show, sequencer->step);
    if (!slide || !slide_is_due(slide, now))
        show_move_on(&zone->show, now);
}

static void begin_running(Zones *zones, Zone *zone) {
    Step before = zone->show.sequencer.step;
    zone->is_running = true;
    page_take_stage(zone->view.page, NULL);
    rewind_zone(zones, zone);
    if (!step_equal(before, zone->show.sequencer.step))
        show_step(zones, zone);
}

static bool is_on_stage(const Zone *zone) {
    return view_root(&zone->view)->level == LEVEL_PAGE && !zone->host->is_draft;
}

/* The host may have been read again since. */
static void follow_frame(Zones *zones, Zone *zone, const ZoneFrame *frame) {
    Page *page = zone->view.page, *host = zone->host;
    uint64_t version = page_file(&host->files, frame->file)->version;
    bool is_new = !page->host, has_other_slides = is_new || version != zone->version;
    bool has_other_size = frame->size.width != page->setup.viewport.width ||
                          frame->size.height != page->setup.viewport.height ||
                          host->setup.zoom != page->setup.zoom;
    page->host = host;
    page->pictures.place_in_host = zone_picture(&host->pictures.zones, frame);
    if (zone->draft.view.page)
        zone->draft.view.page->pictures.place_in_host = page->pictures.place_in_host;
    page->setup.viewport = frame->size;
    page->setup.zoom = host->setup.zoom;
    zone->view.wanted.place = (Rect){0, 0, frame->size.width, frame->size.height};
    zone->version = version;
    if (has_other_slides)
        read_playlist(zone, false);
    if (has_other_slides && !is_new && show_is_in_step(&zone->show))
        rewind_zone(zones, zone);
    if (is_new) {
        page->is_draft = host->is_draft;
        page->messages.is_quiet = host->role == PAGE_THUMBNAIL;
        rewind_zone(zones, zone);
    }
    /* A slide that is on its way has no document yet that could be read again. */
    if (has_other_slides || has_other_size || (!page->is_ready && page_files_are_stale(&page->files)))
        show_step(zones, zone);
    if (!zone->is_running && is_on_stage(zone))
        begin_running(zones, zone);
}

static void close_zone(Zones *zones, Zone **link) {
    Zone *zone = *link;
    Engine *engine = zones->stage->views.engine;
    *link = zone->next;
    if (zone->is_running && zone->is_on_slide)
        bookmarks_leave(&engine->bookmarks, zone->key, &zone->show.sequencer, time_of(zones));
    engine->now = time_of(zones);
    page_leave(zone->view.page);
    stage_close_view(zones->stage, &zone->view);
    view_close(&zone->draft.view);
    show_close(&zone->show);
    memory_release(zone, sizeof *zone);
}

/* Returns whether it has opened one. */
static bool open_zone(Zones *zones, Page *host, const ZoneFrame *frame) {
    Zone **end = &zones->first;
    int count = 0;
    for (; *end; end = &(*end)->next, count++)
        if ((*end)->host == host && (*end)->key == key_of(host, frame))
            return false;
    Zone *zone = count < MOST_ZONES ? memory_reserve(sizeof *zone) : NULL;
    if (!zone ||
        !view_open(&zone->view, &zones->stage->views, page_open(host->engine, PAGE_IN_ZONE), LEVEL_IN_ZONE)) {
        memory_release(zone, sizeof *zone);
        return false;
    }
    zone->host = host;
    zone->key = key_of(host, frame);
    zone->is_on_slide = host->setup.look.is_slide;
    string_set(zone->path, sizeof zone->path, slice_of(page_file(&host->files, frame->file)->content.path));
    show_start(&zone->show, zones->settings, &zone->view, SHORTEST_SLIDE);
    /* Nobody can press a button in a zone's slide. */
    zone->show.is_sign = true;
    zone->show.playlist.is_for_sign = zones->stage->views.engine->is_sign;
    *end = zone;
    follow_frame(zones, zone, frame);
    return true;
}

/* A zone's slide may have zones, and no deeper: a playlist may name the page that it is on. */
static bool open_next(Zones *zones) {
    FOR_EACH_VIEW(&zones->stage->views, view) {
        Page *host = view->page;
        for (size_t i = 0; i < host->pictures.zones.count && !(host->host && host->host->host); i++)
            if (open_zone(zones, host, &host->pictures.zones.list[i]))
                return true;
    }
    return false;
}

/* A host comes before its guests in the list, so one pass finds all that have lost their frames. */
void zones_follow(Zones *zones) {
    const Views *views = &zones->stage->views;
    int64_t due = NEVER;
    for (Zone **link = &zones->first; *link || open_next(zones);) {
        Zone *zone = *link;
        const ZoneFrame *frame = frame_of(zone);
        if (!frame) {
            close_zone(zones, link);
            continue;
        }
        follow_frame(zones, zone, frame);
        if (zone->is_running && !views->is_blank && !views->is_moving)
            due =
                time_earlier(due, show_is_in_step(&zone->show) ? run_in_step(zones, zone) : run(zones, zone));
        link = &zone->next;
    }
    timer_set_by_clock(&zones->timer, due);
}

static void follow(void *zones) {
    zones_follow(zones);
}

static bool has_slides(const Reader *reader, const char *folder, bool is_sign) {
    Playlist playlist = {.is_for_sign = is_sign};
    playlist_load_zone(&playlist, reader, folder);
    bool has_any = playlist_count(&playlist);
    playlist_close(&playlist);
    return has_any;
}

void zones_start(Zones *zones, Stage *stage, const Settings *settings) {
    *zones = (Zones){.stage = stage, .settings = settings};
    stage->views.engine->has_slides = has_slides;
    stage->follow_zones = (Callback){follow, zones};
    loop_add_timer(stage->views.loop, &zones->timer, NULL, NULL);
}

void zones_close(Zones *zones) {
    while (zones->first)
        close_zone(zones, &zones->first);
}
