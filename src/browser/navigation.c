#include "browser/navigation.h"

#include "base/utf8.h"
#include "browser/fragment.h"
#include "forms/values.h"
#include "page/locate.h"
#include "page/pipeline.h"
#include "view/refill.h"

#include <math.h>

#define VISITOR_ZOOM_LEAST 0.5f
#define VISITOR_ZOOM_MOST 4.0f
enum { NOTICE_STAYS = 4000, CODE_STAYS = 20000 };

static float zoom_of(const Navigation *navigation, const Location *location) {
    /* The keyboard has to fit the screen whatever the visitor has zoomed to. */
    if (location_is_search(location))
        return 1;
    return fminf(ZOOM_MOST, fmaxf(ZOOM_LEAST, navigation->zoom * navigation->visitor_zoom));
}

static void clear_stage(Navigation *navigation, const Location *next) {
    View *view = &navigation->stage->view;
    stage_leave_layout(navigation->stage);
    view->wanted.has_toolbar = navigation->wants_toolbar;
    view->wanted.scroll = (Point){0};
    view_hide_indicator(view);
    view_notify(view, SLICE(""), NEVER);
    navigation->page->viewport = view_page_size(view);
    navigation->page->zoom = zoom_of(navigation, next);
    navigation->page->engine->now = loop_unix_time(view->loop);
}

/* Shows the current history entry, at `scroll` or, if that is NULL, at its fragment. */
static bool load(Navigation *navigation, const Point *scroll) {
    HistoryEntry *entry = history_current(&navigation->history);
    const Location *location = &entry->location;
    Page *page = navigation->page;
    if (!scroll || strcmp(location->path, page->location.path) != 0 || page->markup.pdf.view)
        page->look.scale = scroll ? entry->scale : 0;
    navigation->awaits_scroll = scroll;
    page->visit = entry->visit = entry->visit ? entry->visit : ++navigation->visits;
    values_drop_secrets(&page->fields, page->visit);
    page->look.is_in_motion = false;
    clear_stage(navigation, location);
    history_note_visit(&navigation->history, location->path);
    bool starts_at_top = !location->fragment[0] && (!scroll || (!scroll->x && !scroll->y));
    const char *refusal =
        navigation->before_load ? navigation->before_load(navigation->owner, location) : NULL;
    if (refusal)
        page_show_failure(page, location, refusal);
    bool is_shown = !refusal && page_load(page, location, starts_at_top ? EXTENT_FIRST_SCREEN : EXTENT_WHOLE);
    /* A picture by itself would be a black screen until it has been decoded. */
    if (page_is_picture(page) || page->markup.pdf.view || page->markup.is_clip)
        stage_hold(navigation->stage, PICTURE_PATIENCE);
    if (location->fragment[0])
        fragment_go(navigation->stage);
    if (scroll)
        view_scroll_to(&navigation->stage->view, *scroll);
    stage_enter_layout(navigation->stage);
    callback_run(navigation->after_load);
    return is_shown;
}

static void note_place(Navigation *navigation) {
    const Page *page = navigation->page;
    HistoryEntry *entry = history_current(&navigation->history);
    if (pdf_is_awaited(&page->markup.pdf))
        return;
    entry->scroll = navigation->stage->view.wanted.scroll;
    entry->scale = page->markup.pdf.view ? page->look.scale : 0;
}

static bool load_anew(Navigation *navigation) {
    changes_leave_page(&navigation->page->changes);
    navigation->page->rota.page_key = 0;
    players_forget_page(&navigation->page->engine->players);
    return load(navigation, NULL);
}

/* What the visitor has changed stays as long as only the page's frames go elsewhere. */
static bool load_at(Navigation *navigation, Point scroll) {
    Page *page = navigation->page;
    page_save_changes(page);
    if (history_current(&navigation->history)->visit != page->visit)
        changes_leave_page(&page->changes);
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
    View *view = &navigation->stage->view;
    const Engine *engine = navigation->page->engine;
    Slice path = engine_discreet_name(engine, slice_of(location->path));
    LoadFault fault = set_describe(&engine->set, location->path, status);
    Slice name = slice_head(location->scheme == SCHEME_FILE ? path_name(path) : path, LONGEST_NAME);
    name.length = utf8_valid_length(name);
    char buffer[sizeof view->wanted.notice];
    Writer text = writer_over(buffer, sizeof buffer);
    if (url_is_posted(location->path))
        writer_put_string(&text, "The form may not have arrived: ");
    else
        writer_format(&text, "Cannot open %.*s: ", SLICE_ARGUMENTS(name));
    writer_put_string(&text, fault.text);
    writer_put_byte(&text, '.');
    char address[NOTICE_CODE_BYTES - 1];
    Writer code = writer_over(address, sizeof address);
    write_for_phone(location, status, &code);
    bool has_code = code.length && !code.overflowed;
    view_notify(view, writer_text(&text), has_code ? CODE_STAYS : NOTICE_STAYS);
    if (has_code)
        string_set(view->wanted.code, sizeof view->wanted.code, writer_text(&code));
    diagnostics_report(&engine->diagnostics, SEVERITY_ERROR, &(Source){.name = path}, NULL,
                       "cannot be opened: %s", fault.text);
    return false;
}

bool navigation_locate(Navigation *navigation, Location *location) {
    LoadStatus status = page_locate(navigation->page, location);
    if (status == LOAD_NO_CONTENT) {
        /* The server wants the page to stay. Without a word, a visitor would send the form again. */
        if (page_is_being_filled_in(navigation->page) || url_is_posted(location->path))
            view_notify(&navigation->stage->view, SLICE("Thank you."), NOTICE_STAYS);
        navigation->page->changes.is_filling_in = false;
        return false;
    }
    /* While its server is away, a waiting page stands in. */
    return status == LOAD_OK || (load_status_is_outage(status) && !url_is_posted(location->path)) ||
           navigation_refuse(navigation, location, status);
}

bool navigation_arrive(Navigation *navigation, const Location *location, HistoryEffect effect) {
    History *history = &navigation->history;
    Page *page = navigation->page;
    Point scroll = navigation->stage->view.wanted.scroll;
    bool is_same = location_is_document(location) && !page->fault.is_set &&
                   location_is_same_document(location, &page->location);
    note_place(navigation);
    if (effect == HISTORY_REPLACES || (is_same && !strcmp(location->fragment, page->location.fragment)))
        *history_current(history) = (HistoryEntry){.location = *location};
    else
        history_push(history, location);
    if (location->frames[0] && !is_same) {
        history_current(history)->visit = page->visit;
        return load_at(navigation, scroll);
    }
    /* A PDF is written for its fragment. */
    if (!is_same || !location->fragment[0] || page->markup.pdf.view) {
        page_save_changes(page);
        return load_anew(navigation);
    }
    page->location = *location;
    history_current(history)->visit = page->visit;
    gestures_cancel(&navigation->stage->gestures);
    fragment_go(navigation->stage);
    return true;
}

bool navigation_restart(Navigation *navigation, const Location *wanted) {
    Location location = *wanted;
    LoadStatus status = page_locate(navigation->page, &location);
    history_forget(&navigation->history);
    changes_forget_all(&navigation->page->changes);
    history_push(&navigation->history, &location);
    if (status == LOAD_OK)
        return load_anew(navigation);
    clear_stage(navigation, &location);
    page_show_status(navigation->page, &location, status);
    callback_run(navigation->after_load);
    return false;
}

bool navigation_step_loads(const Navigation *navigation, int step) {
    const Location *location = &history_at(&navigation->history, step)->location;
    return !location_is_document(location) || navigation->page->markup.pdf.view ||
           !location_is_same_document(location, &navigation->page->location);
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
    navigation->page->location = entry->location;
    gestures_cancel(&navigation->stage->gestures);
    fragment_aim(navigation->stage);
    view_scroll_to(view, entry->scroll);
}

static bool reload(Navigation *navigation) {
    Page *page = navigation->page;
    View *view = &navigation->stage->view;
    /* A page that was refused is asked for afresh, so that it gets the same checks again. */
    if (page->fault.is_set && navigation->history.count == 1)
        return navigation_restart(navigation, &history_current(&navigation->history)->location);
    note_place(navigation);
    Point scroll = history_current(&navigation->history)->scroll;
    if (pdf_is_awaited(&page->markup.pdf))
        return load(navigation, navigation->awaits_scroll ? &scroll : NULL);
    double share = (double)scroll.y / int_max(1, page->list.size.height);
    bool reflows =
        view_size(view).width != page->viewport.width || zoom_of(navigation, &page->location) != page->zoom;
    bool is_shown = load(navigation, &scroll);
    /* The page has another length now, so the same share of it is the nearest to the same place. */
    if (reflows && !page_is_picture(page))
        view_scroll_to(view, (Point){0, (int)(share * page->list.size.height)});
    return is_shown;
}

bool navigation_reload(Navigation *navigation) {
    Page *page = navigation->page;
    Size viewport = view_page_size(&navigation->stage->view);
    if (page->data.is_filled && viewport.width == page->viewport.width &&
        viewport.height == page->viewport.height && zoom_of(navigation, &page->location) == page->zoom) {
        bool is_shown = refill_stage(navigation->stage);
        callback_run(navigation->after_refill);
        return is_shown;
    }
    page_save_changes(page);
    return reload(navigation);
}

bool navigation_reload_afresh(Navigation *navigation) {
    Page *page = navigation->page;
    if (page->changes.is_filling_in)
        page_save_changes(page);
    else
        changes_forget_states(&page->changes, page->visit);
    return reload(navigation);
}

void navigation_refit(Navigation *navigation) {
    const Page *page = navigation->page;
    View *view = &navigation->stage->view;
    view->wanted.has_toolbar = navigation->wants_toolbar;
    Size viewport = view_page_size(view);
    if (viewport.width != page->viewport.width || viewport.height != page->viewport.height ||
        zoom_of(navigation, &page->location) != page->zoom)
        navigation_reload(navigation);
}

bool navigation_can_zoom(const Navigation *navigation, float factor) {
    if (factor > 1)
        return navigation->page->zoom < ZOOM_MOST && navigation->visitor_zoom < VISITOR_ZOOM_MOST;
    return navigation->page->zoom > ZOOM_LEAST && navigation->visitor_zoom > VISITOR_ZOOM_LEAST;
}

void navigation_zoom(Navigation *navigation, float factor) {
    float zoom = fminf(VISITOR_ZOOM_MOST, fmaxf(VISITOR_ZOOM_LEAST, navigation->visitor_zoom * factor));
    /* No pinch would ever get back to exactly the author's size. */
    navigation->visitor_zoom = fabsf(zoom - 1) < 0.06f ? 1 : zoom;
    navigation_refit(navigation);
}
