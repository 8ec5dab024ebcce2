/* Every way to another page ends in `load`, which clears the stage, loads the page and gives it its place.
 * The functions after it differ in what they do to the history and the scroll position. */
#include "shell/browser/navigation.h"

#include "base/utf8.h"
#include "document/forms/values.h"
#include "document/page/locate.h"
#include "document/page/pipeline.h"
#include "shell/browser/fragment.h"
#include "shell/compositor/change.h"

#include <math.h>

#define VISITOR_ZOOM_LEAST 0.5f
#define VISITOR_ZOOM_MOST 4.0f
enum { NOTICE_STAYS = 4000, CODE_STAYS = 20000 };

static float zoom_of(const Navigation *navigation, const Location *location) {
    /* Its field and some results have to fit above the keyboard. */
    float enlargement = navigation->stage->views.engine->aids.enlarges_text ? ENLARGEMENT : 1;
    if (location_is_search(location))
        return enlargement;
    return fminf(ZOOM_MOST, fmaxf(ZOOM_LEAST, navigation->zoom * navigation->visitor_zoom * enlargement));
}

PageSetup navigation_setup_for(const Navigation *navigation, const Location *location) {
    return (PageSetup){ui_page_size(navigation->ui), zoom_of(navigation, location),
                       .look.has_controls = true};
}

static void place_toolbar(const Navigation *navigation) {
    navigation->ui->toolbar.is_wanted = navigation->wants_toolbar;
    ui_arrange(navigation->ui);
}

static void clear_stage(Navigation *navigation, const Location *next) {
    View *view = &navigation->stage->view;
    stage_leave_layout(navigation->stage);
    place_toolbar(navigation);
    view->wanted.scroll = (Point){0};
    view->wanted.indicator_opacity = 0;
    notice_remove(&navigation->ui->notice);
    navigation_page(navigation)->setup.viewport = ui_page_size(navigation->ui);
    navigation_page(navigation)->setup.zoom = zoom_of(navigation, next);
    navigation_page(navigation)->engine->now = loop_unix_time(view->all->loop);
}

/* Shows the current history entry, at `scroll` or, if that is NULL, at its fragment. */
static bool load(Navigation *navigation, const Point *scroll) {
    HistoryEntry *entry = history_current(&navigation->history);
    const Location *location = &entry->location;
    Page *page = navigation_page(navigation);
    if (!scroll || strcmp(location->path, page->location.path) != 0 || page_has_parts(page))
        page->setup.look.scale = scroll ? entry->scale : 0;
    navigation->awaits_scroll = scroll;
    page->visitor->visit = entry->visit = entry->visit ? entry->visit : ++navigation->visits;
    values_drop_secrets(&page->visitor->fields, page->visitor->visit);
    page->setup.look.is_in_motion = false;
    clear_stage(navigation, location);
    history_note_visit(&navigation->history, location->path);
    bool starts_at_top = !location->fragment[0] && (!scroll || (!scroll->x && !scroll->y));
    const char *refusal =
        navigation->before_load ? navigation->before_load(navigation->owner, location) : NULL;
    if (refusal)
        page_show_failure(page, location, refusal);
    bool is_shown =
        !refusal && ((!scroll && draft_adopt(&navigation->draft, &navigation->stage->view, location)) ||
                     page_load(page, location, starts_at_top ? EXTENT_FIRST_SCREEN : EXTENT_WHOLE));
    /* A picture by itself would be a black screen until it has been decoded. */
    if (page_viewer(navigation_page(navigation))->is_pixels)
        stage_hold(navigation->stage, PICTURE_PATIENCE);
    if (location->fragment[0])
        fragment_go(navigation->stage);
    if (scroll)
        view_scroll_to(&navigation->stage->view, *scroll);
    stage_enter_layout(navigation->stage);
    notice_tell_of_losses(&navigation->ui->notice);
    callback_run(navigation->after_load);
    return is_shown;
}

static void note_place(Navigation *navigation) {
    const Page *page = navigation_page(navigation);
    HistoryEntry *entry = history_current(&navigation->history);
    if (viewing_is_awaited(page_viewing(page)))
        return;
    entry->scroll = navigation->stage->view.wanted.scroll;
    entry->scale = page_has_parts(page) ? page->setup.look.scale : 0;
}

/* A film plays on through its slide's builds, and music through the slides that follow. */
static bool carries_recordings_on(const Page *page, const Location *next) {
    Slice fragment = slice_of(next->fragment);
    bool is_build = slice_find(fragment, SLICE("build=")) < fragment.length;
    return page->recordings.count && page_viewing(page)->staging.build &&
           location_is_same_document(next, &page->location) &&
           strcmp(next->fragment, page->location.fragment) != 0 &&
           (is_build || format_stated_part(fragment) > page_viewing(page)->part);
}

static bool load_anew(Navigation *navigation) {
    Page *page = navigation_page(navigation);
    changes_leave_page(&page->visitor->changes);
    page->engine->now = loop_unix_time(navigation->stage->views.loop);
    if (carries_recordings_on(page, &history_current(&navigation->history)->location))
        draft_drop(&navigation->draft);
    else
        page_leave(page);
    bool is_shown = load(navigation, NULL);
    Transition entrance = page_viewing(navigation_page(navigation))->staging.entrance;
    if (entrance.kind != TRANSITION_USUAL)
        stage_begin_transition(navigation->stage, entrance);
    return is_shown;
}

/* What the visitor has changed stays as long as only the page's frames go elsewhere. */
static bool load_at(Navigation *navigation, Point scroll) {
    Page *page = navigation_page(navigation);
    page_save_changes(page);
    if (history_current(&navigation->history)->visit != page->visitor->visit)
        changes_leave_page(&page->visitor->changes);
    return load(navigation, &scroll);
}

/* What only this screen cannot follow, a visitor's phone may. */
static void write_for_phone(const Location *location, LoadStatus status, Writer *out) {
    Slice rest = slice_of(location->path);
    bool is_for_phone = location->scheme == SCHEME_WEB
                            ? status == LOAD_NOT_ALLOWED || status == LOAD_NOT_LOCAL || status == LOAD_OUTSIDE
                            : location->scheme == SCHEME_OTHER &&
                                  slice_word_index(slice_cut(&rest, ':'), "mailto tel sms geo") >= 0;
    if (is_for_phone && location->scheme == SCHEME_WEB)
        location_write(location, out);
    else if (is_for_phone)
        writer_put_string(out, location->path);
}

bool navigation_refuse(Navigation *navigation, const Location *location, LoadStatus status) {
    enum { LONGEST_NAME = 80 };
    Notice *notice = &navigation->ui->notice;
    const Engine *engine = navigation_page(navigation)->engine;
    Slice path = engine_discreet_name(engine, slice_of(location->path));
    LoadFault fault = set_describe(&engine->set, location->path, status);
    Slice name = slice_head(location->scheme == SCHEME_FILE ? path_name(path) : path, LONGEST_NAME);
    name.length = utf8_valid_length(name);
    char buffer[NOTICE_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    if (url_is_posted(location->path))
        writer_put_string(&text, N_("The form may not have arrived") ": ");
    else
        writer_format(&text, N_("Cannot open %.*s") ": ", SLICE_ARGUMENTS(name));
    writer_put_string(&text, fault.text);
    writer_put_byte(&text, '.');
    char address[NOTICE_CODE_BYTES - 1];
    Writer code = writer_over(address, sizeof address);
    write_for_phone(location, status, &code);
    bool has_code = code.length && !code.overflowed;
    notice_show(notice, writer_text(&text), has_code ? CODE_STAYS : NOTICE_STAYS);
    if (has_code)
        string_set(notice->code, sizeof notice->code, writer_text(&code));
    diagnostics_report(&engine->diagnostics, SEVERITY_ERROR, &(Source){.name = path}, NULL,
                       N_("cannot be opened: %s"), fault.text);
    return false;
}

bool navigation_locate(Navigation *navigation, Location *location) {
    LoadStatus status = page_locate(navigation_page(navigation), location);
    if (status == LOAD_NO_CONTENT) {
        /* The server wants the page to stay. Without a word, a visitor would send the form again. */
        if (page_is_being_filled_in(navigation_page(navigation)) || url_is_posted(location->path))
            notice_show(&navigation->ui->notice, SLICE(N_("Thank you.")), NOTICE_STAYS);
        navigation_page(navigation)->visitor->changes.is_filling_in = false;
        return false;
    }
    /* While its server is away, a waiting page stands in. */
    return status == LOAD_OK || (load_status_is_outage(status) && !url_is_posted(location->path)) ||
           navigation_refuse(navigation, location, status);
}

bool navigation_arrive(Navigation *navigation, const Location *location, HistoryEffect effect) {
    History *history = &navigation->history;
    Page *page = navigation_page(navigation);
    Point scroll = navigation->stage->view.wanted.scroll;
    bool is_same = location_is_document(location) && !page->fault.is_set &&
                   location_is_same_document(location, &page->location);
    note_place(navigation);
    if (effect == HISTORY_REPLACES || (is_same && !strcmp(location->fragment, page->location.fragment)))
        *history_current(history) = (HistoryEntry){.location = *location};
    else
        history_push(history, location);
    if (location->frames[0] && !is_same) {
        history_current(history)->visit = page->visitor->visit;
        return load_at(navigation, scroll);
    }
    /* One that has parts is written for its fragment. */
    if (!is_same || !location->fragment[0] || page_has_parts(page)) {
        page_save_changes(page);
        return load_anew(navigation);
    }
    page->location = *location;
    history_current(history)->visit = page->visitor->visit;
    gestures_cancel(&navigation->stage->gestures);
    fragment_go(navigation->stage);
    return true;
}

void navigation_move_within(Navigation *navigation, const Location *location, HistoryEffect effect,
                            uint32_t script_entry) {
    History *history = &navigation->history;
    Page *page = navigation_page(navigation);
    note_place(navigation);
    if (effect == HISTORY_ADDS)
        history_push(history, location);
    history_current(history)->location = page->location = *location;
    history_current(history)->visit = page->visitor->visit;
    history_current(history)->script_entry = script_entry;
}

void navigation_forget_changes(Navigation *navigation) {
    Page *page = navigation_page(navigation);
    for (NodeId id = 1; id < page->tree.nodes.count; id++)
        if (tree_is_element(&page->tree, id) && field_type(&page->tree, id) != FIELD_NONE)
            values_reset(page_marks(page), id);
    page->visitor->changes.is_filling_in = false;
}

bool navigation_restart(Navigation *navigation, const Location *wanted) {
    Location location = *wanted;
    LoadStatus status = page_locate(navigation_page(navigation), &location);
    history_forget(&navigation->history);
    changes_forget_all(&navigation_page(navigation)->visitor->changes);
    history_push(&navigation->history, &location);
    if (status == LOAD_OK)
        return load_anew(navigation);
    clear_stage(navigation, &location);
    page_leave(navigation_page(navigation));
    page_show_status(navigation_page(navigation), &location, status);
    callback_run(navigation->after_load);
    return false;
}

bool navigation_step_loads(const Navigation *navigation, int step) {
    const Location *location = &history_at(&navigation->history, step)->location;
    return !location_is_document(location) || page_has_parts(navigation_page(navigation)) ||
           !location_is_same_document(location, &navigation_page(navigation)->location);
}

void navigation_go(Navigation *navigation, int step) {
    History *history = &navigation->history;
    View *view = &navigation->stage->view;
    bool loads = navigation_step_loads(navigation, step);
    note_place(navigation);
    history->current += step;
    const HistoryEntry *entry = history_current(history);
    if (loads) {
        load_at(navigation, entry->scroll);
        return;
    }
    navigation_page(navigation)->location = entry->location;
    gestures_cancel(&navigation->stage->gestures);
    fragment_aim(navigation->stage);
    view_scroll_to(view, entry->scroll);
}

static bool reload(Navigation *navigation) {
    Page *page = navigation_page(navigation);
    View *view = &navigation->stage->view;
    /* A page that was refused is asked for afresh, so that it gets the same checks again. */
    if (page->fault.is_set && navigation->history.count == 1)
        return navigation_restart(navigation, &history_current(&navigation->history)->location);
    note_place(navigation);
    Point scroll = history_current(&navigation->history)->scroll;
    if (viewing_is_awaited(page_viewing(page)))
        return load(navigation, navigation->awaits_scroll ? &scroll : NULL);
    double share = (double)scroll.y / int_max(1, page->list.size.height);
    bool reflows = view_viewport(view).width != page->setup.viewport.width ||
                   zoom_of(navigation, &page->location) != page->setup.zoom;
    bool is_shown = load(navigation, &scroll);
    /* The page has another length now, so the same share of it is the nearest to the same place. */
    if (reflows && !page_is_picture(page))
        view_scroll_to(view, (Point){0, (int)(share * page->list.size.height)});
    return is_shown;
}

static bool fits_screen(const Navigation *navigation) {
    const Page *page = navigation_page(navigation);
    PageSetup wanted = navigation_setup_for(navigation, &page->location);
    return wanted.viewport.width == page->setup.viewport.width &&
           wanted.viewport.height == page->setup.viewport.height && wanted.zoom == page->setup.zoom;
}

bool navigation_reload(Navigation *navigation) {
    Page *page = navigation_page(navigation);
    Stage *stage = navigation->stage;
    bool is_scripted = page->is_ready && page->tree.is_scripted;
    if (is_scripted && !fits_screen(navigation)) {
        page->setup.viewport = ui_page_size(navigation->ui);
        page->setup.zoom = zoom_of(navigation, &page->location);
        view_invalidate(&stage->view);
    }
    if ((!page->data.templates && !page->pictures.zones.count && !is_scripted) || !fits_screen(navigation)) {
        page_save_changes(page);
        return reload(navigation);
    }
    gestures_forget(&stage->gestures, &stage->view);
    bool is_shown = view_renew(&stage->view);
    stage_hold(stage, PICTURE_PATIENCE);
    callback_run(stage->after_layout);
    return is_shown;
}

bool navigation_reload_afresh(Navigation *navigation) {
    Page *page = navigation_page(navigation);
    if (page->visitor->changes.is_filling_in)
        page_save_changes(page);
    else
        changes_forget_states(&page->visitor->changes, page->visitor->visit);
    return reload(navigation);
}

void navigation_refit(Navigation *navigation) {
    place_toolbar(navigation);
    if (!fits_screen(navigation))
        navigation_reload(navigation);
}

bool navigation_can_zoom(const Navigation *navigation, float factor) {
    if (factor > 1)
        return navigation_page(navigation)->setup.zoom < ZOOM_MOST &&
               navigation->visitor_zoom < VISITOR_ZOOM_MOST;
    return navigation_page(navigation)->setup.zoom > ZOOM_LEAST &&
           navigation->visitor_zoom > VISITOR_ZOOM_LEAST;
}

void navigation_zoom(Navigation *navigation, float factor) {
    float zoom = fminf(VISITOR_ZOOM_MOST, fmaxf(VISITOR_ZOOM_LEAST, navigation->visitor_zoom * factor));
    /* No pinch would ever get back to exactly the author's size. */
    navigation->visitor_zoom = fabsf(zoom - 1) < 0.06f ? 1 : zoom;
    navigation_refit(navigation);
}
