/* From page to page. */
#include "base/utf8.h"
#include "browser/browser.h"
#include "browser/search_page.h"
#include "style/states.h"

#include <math.h>

enum { NOTICE_STAYS = 4000, SHORTAGE_NOTICE_STAYS = 15000, SOONEST_REFRESH = 100 };

static float zoom_of(const Browser *browser, const Location *location) {
    /* The keyboard has to fit the screen whatever the visitor has zoomed to. */
    return location_is_search(location)
               ? 1
               : fminf(ZOOM_MOST, fmaxf(ZOOM_LEAST, browser->engine->settings.zoom * browser->visitor_zoom));
}

static void update_toolbar(Browser *browser) {
    browser->view.wanted.has_toolbar = browser->engine->settings.toolbar && !browser->kiosk.is_playing;
}

/* Whatever refers to the old page's boxes goes with them. */
static void leave_layout(Browser *browser) {
    Scene *wanted = &browser->view.wanted;
    gestures_cancel(browser);
    wanted->focused = 0;
    wanted->highlight = (Slice){0};
    view_invalidate(&browser->view);
}

void navigation_lay_out_again(Browser *browser) {
    leave_layout(browser);
    page_lay_out(&browser->page, EXTENT_WHOLE);
    view_scroll_to(&browser->view, browser->view.wanted.scroll);
}

void navigation_focus(Browser *browser, NodeId element, bool has_changed) {
    Page *page = &browser->page;
    Matcher *matcher = &page->cascade.matcher;
    LinkId *ringed = &browser->view.wanted.focused;
    NodeId ringed_element = *ringed ? layout_link(&page->layout, *ringed)->node : 0;
    has_changed |= matcher->has_met_focus && matcher->focused != element;
    matcher->focused = element;
    matcher->is_focus_visible = ringed_element;
    if (!has_changed || !page->is_ready)
        return;
    navigation_lay_out_again(browser);
    for (LinkId id = 1; !*ringed && id < page->layout.links.count; id++)
        *ringed = layout_link(&page->layout, id)->node == ringed_element ? id : 0;
}

static void prepare_page(Browser *browser, const Location *location) {
    browser->arrivals.has_looked_ahead = false;
    leave_layout(browser);
    update_toolbar(browser);
    browser->view.wanted.scroll = (Point){0};
    browser->view.wanted.indicator_opacity = 0;
    browser->timers[TIMER_INDICATOR] = browser->timers[TIMER_REFRESH] = NEVER;
    browser_notify(browser, SLICE(""), NEVER);
    browser->page.viewport = view_viewport(&browser->view);
    browser->page.zoom = zoom_of(browser, location);
}

void navigation_report_shortage(Browser *browser) {
    Page *page = &browser->page;
    if (!page_shortage(page) || page->layout.is_partial)
        return;
    char buffer[sizeof browser->view.wanted.notice];
    Writer text = writer_over(buffer, sizeof buffer);
    page_describe_shortage(page, &text);
    diagnostics_report(&browser->engine->diagnostics, SEVERITY_WARNING, &page->source, NULL, "%s",
                       writer_string(&text));
    browser_notify(browser, writer_text(&text), page->layout.root ? SHORTAGE_NOTICE_STAYS : NEVER);
}

/* <meta http-equiv="refresh" content="seconds; url=address"> */
static void arm_refresh(Browser *browser) {
    const Tree *tree = &browser->page.tree;
    Name equivalent = browser->page.is_ready ? names_find(&tree->names, SLICE("http-equiv")) : NAME_NONE;
    for (NodeId id = NODE_ROOT; equivalent && id; id = tree_following(tree, id, NODE_ROOT)) {
        if (tree_html_tag(tree, id) != NAME_meta ||
            !slice_is(slice_trim(tree_attribute(tree, id, equivalent)), "refresh"))
            continue;
        Slice content = slice_trim(tree_attribute(tree, id, NAME_content));
        double seconds;
        if (!slice_cut_number(&content, &seconds) || seconds < 0)
            continue;
        while (content.length &&
               (ascii_is_space(content.data[0]) || content.data[0] == ';' || content.data[0] == ','))
            content = slice_skip(content, 1);
        if (slice_starts_with(content, "url") &&
            slice_starts_with(slice_trim_start(slice_skip(content, 3)), "="))
            slice_cut(&content, '=');
        content = slice_trim(content);
        if (slice_starts_with(content, "'") || slice_starts_with(content, "\""))
            content =
                slice_head(slice_skip(content, 1), slice_find_byte(slice_skip(content, 1), content.data[0]));
        if (location_resolve(&browser->refresh_target,
                             content.length ? page_base(&browser->page)
                                            : slice_of(browser->page.location.path),
                             slice_of(browser->engine->set.root), content))
            browser_set_timer(browser, TIMER_REFRESH,
                              (int64_t)fmax(SOONEST_REFRESH, fmin(seconds, 1e9) * 1000));
        return;
    }
}

/* The element that :target means, which is also brought out of any closed <details>. */
static void set_target(Browser *browser, NodeId target) {
    Matcher *matcher = &browser->page.cascade.matcher;
    bool has_changed =
        state_reveal(&browser->page.tree, target) || (matcher->has_met_target && matcher->target != target);
    matcher->target = target;
    if (has_changed)
        navigation_lay_out_again(browser);
}

/* Returns where the page must scroll to for the element to be at the top. */
static int reveal(Browser *browser, NodeId element) {
    Page *page = &browser->page;
    const Box *box = layout_box_near(&page->layout, element);
    if (!box || !page->list.planes.count)
        return 0;
    PlaneId id = plane_of_box(&page->layout, box);
    if (page_reveal(page, id, area_snapped(box->area), REVEAL_AT_TOP))
        view_invalidate(&browser->view);
    Point scroll = browser->view.wanted.scroll;
    return plane_at(&page->list.planes, id)->is_fixed || tree_node(&page->tree, element)->frame
               ? scroll.y
               : length_round(box->area.y) + display_plane_view(&page->list, id, scroll).offset.y;
}

void navigation_show_target(Browser *browser, NodeId element) {
    set_target(browser, element);
    reveal(browser, element);
}

static void go_to_fragment(Browser *browser) {
    Page *page = &browser->page;
    Slice fragment = slice_of(page->location.fragment);
    int top = 0;
    if (!page->is_ready || location_is_search(&page->location))
        return;
    browser_finish_layout(browser);
    browser->view.wanted.highlight = (Slice){0};
    if (slice_starts_with(fragment, SEARCH_HIT_PREFIX)) {
        browser->view.wanted.highlight =
            search_page_find_hit(page, slice_skip(fragment, strlen(SEARCH_HIT_PREFIX)), &top);
        top -= page->viewport.height / 3;
    } else {
        NodeId target = layout_find_target(&page->layout, NODE_ROOT, fragment);
        set_target(browser, target);
        if (!target && fragment.length && !slice_is(fragment, "top"))
            return;
        top = target ? reveal(browser, target) : 0;
    }
    view_scroll_to(&browser->view, (Point){0, top});
}

/* Shows the current history entry, at `scroll` or, if that is NULL, at its fragment. */
static bool load(Browser *browser, const Point *scroll) {
    const Location *location = &history_current(&browser->history)->location;
    if (!scroll || strcmp(location->path, browser->page.location.path) != 0)
        browser->page.kept_count = 0;
    prepare_page(browser, location);
    history_note_visit(&browser->history, location->path);
    bool starts_at_top = !location->fragment[0] && (!scroll || (!scroll->x && !scroll->y));
    bool is_shown = page_load(&browser->page, location, starts_at_top ? EXTENT_FIRST_SCREEN : EXTENT_WHOLE);
    if (location->fragment[0])
        go_to_fragment(browser);
    if (scroll)
        view_scroll_to(&browser->view, *scroll);
    navigation_report_shortage(browser);
    arm_refresh(browser);
    sets_watch_page(browser);
    return is_shown;
}

bool navigation_refuse(Browser *browser, const Location *location, LoadStatus status) {
    Slice name =
        location->scheme == SCHEME_FILE ? path_name(slice_of(location->path)) : slice_of(location->path);
    char buffer[sizeof browser->view.wanted.notice];
    Writer text = writer_over(buffer, sizeof buffer);
    name = slice_head(name, 80);
    writer_format(&text, "Cannot open %.*s: %s.", SLICE_ARGUMENTS(slice_head(name, utf8_valid_length(name))),
                  load_status_text(status));
    browser_notify(browser, writer_text(&text), NOTICE_STAYS);
    diagnostics_report(&browser->engine->diagnostics, SEVERITY_ERROR,
                       &(Source){.name = slice_of(location->path)}, NULL, "cannot be opened: %s",
                       load_status_text(status));
    return false;
}

bool navigation_open(Browser *browser, const Location *location, HistoryEffect effect) {
    bool stays = location->fragment[0] && !browser->page.fault.is_set &&
                 location_is_same_document(location, &browser->page.location);
    if (location->scheme != SCHEME_WEB || !browser->engine->web || stays)
        return navigation_arrive(browser, location, effect);
    online_open(browser, location, effect);
    return true;
}

bool navigation_arrive(Browser *browser, const Location *wanted, HistoryEffect effect) {
    History *history = &browser->history;
    Page *page = &browser->page;
    Location location = *wanted;
    LoadStatus status = page_locate(page, &location);
    if (status != LOAD_OK && !load_status_is_outage(status))
        return navigation_refuse(browser, &location, status);
    if (location.scheme != SCHEME_WEB || browser->online.is_opening)
        online_note_page(browser, &location);
    bool is_same = location_is_document(&location) && !page->fault.is_set &&
                   location_is_same_document(&location, &page->location);
    history_current(history)->scroll = browser->view.wanted.scroll;
    if (effect == HISTORY_REPLACES || (is_same && !strcmp(location.fragment, page->location.fragment)))
        *history_current(history) = (HistoryEntry){location, {0}};
    else
        history_push(history, &location);
    if (location.frames[0] && !is_same)
        return load(browser, &(Point){browser->view.wanted.scroll.x, browser->view.wanted.scroll.y});
    if (!is_same || !location.fragment[0])
        return load(browser, NULL);
    page->location = location;
    gestures_cancel(browser);
    go_to_fragment(browser);
    return true;
}

bool navigation_restart(Browser *browser, const Location *wanted) {
    Location location = *wanted;
    online_note_page(browser, &location);
    LoadStatus status = page_locate(&browser->page, &location);
    history_forget(&browser->history);
    history_push(&browser->history, &location);
    if (status == LOAD_OK)
        return load(browser, NULL);
    prepare_page(browser, &location);
    page_show_status(&browser->page, &location, status);
    sets_watch_page(browser);
    return false;
}

void navigation_go(Browser *browser, int step) {
    History *history = &browser->history;
    if ((step < 0 && online_cancel(browser)) || !history_can_go(history, step))
        return;
    history_current(history)->scroll = browser->view.wanted.scroll;
    history->current += step;
    HistoryEntry *entry = history_current(history);
    if (!location_is_document(&entry->location) ||
        !location_is_same_document(&entry->location, &browser->page.location)) {
        online_note_page(browser, &entry->location);
        load(browser, &entry->scroll);
        return;
    }
    browser->page.location = entry->location;
    gestures_cancel(browser);
    browser_finish_layout(browser);
    if (browser->page.is_ready)
        set_target(browser,
                   layout_find_target(&browser->page.layout, NODE_ROOT, slice_of(entry->location.fragment)));
    view_scroll_to(&browser->view, entry->scroll);
}

bool navigation_reload(Browser *browser) {
    Page *page = &browser->page;
    Point scroll = browser->view.wanted.scroll;
    double share = (double)scroll.y / int_max(1, page->list.size.height);
    bool reflows = view_size(&browser->view).width != page->viewport.width ||
                   zoom_of(browser, &page->location) != page->zoom;
    /* A page that was refused is asked for afresh, so that it gets the same checks again. */
    if (page->fault.is_set && browser->history.count == 1)
        return navigation_restart(browser, &history_current(&browser->history)->location);
    bool is_shown = load(browser, &scroll);
    if (reflows)
        view_scroll_to(&browser->view, (Point){0, (int)(share * page->list.size.height)});
    return is_shown;
}

void navigation_refit(Browser *browser) {
    const Page *page = &browser->page;
    update_toolbar(browser);
    Size viewport = view_viewport(&browser->view);
    if (viewport.width != page->viewport.width || viewport.height != page->viewport.height ||
        zoom_of(browser, &page->location) != page->zoom)
        navigation_reload(browser);
}

static void check_for_refresh(Browser *browser) {
    if (!browser->online.is_active)
        online_check(browser);
    arm_refresh(browser);
}

void navigation_refresh(Browser *browser) {
    if (strcmp(browser->refresh_target.path, browser->page.location.path) != 0 ||
        browser->refresh_target.fragment[0])
        navigation_open(browser, &browser->refresh_target, HISTORY_REPLACES);
    else if (browser->page.location.scheme != SCHEME_WEB)
        navigation_reload(browser);
    else
        check_for_refresh(browser);
}

void navigation_zoom(Browser *browser, float factor) {
    float zoom = fminf(VISITOR_ZOOM_MOST, fmaxf(VISITOR_ZOOM_LEAST, browser->visitor_zoom * factor));
    browser->visitor_zoom = fabsf(zoom - 1) < 0.06f ? 1 : zoom;
    navigation_refit(browser);
}

void navigation_type(Browser *browser, uint32_t character) {
    Location location = browser->page.location;
    if (!location_is_search(&location))
        return;
    if (character == '\n')
        string_set(location.fragment, sizeof location.fragment, SLICE("results"));
    else if (character)
        search_page_edit(&location, character);
    else
        location.fragment[0] = '\0';
    navigation_open(browser, &location, HISTORY_REPLACES);
}
