#include "browser/browser.h"

#include "browser/search_page.h"

enum {
    INDICATOR_STAYS = 700,
    INDICATOR_FADE_STEP = 50,
    INDICATOR_OPACITY = 200,
    WHEEL_PIXELS = 60,
    SEARCH_UPDATE = 300
};

static bool is_visited(void *owner, const char *path) {
    return history_has_visited(&((Browser *)owner)->history, path);
}

static bool write_own_page(void *owner, Page *page, Writer *out) {
    Browser *browser = owner;
    if (!location_is_search(&page->location))
        return false;
    search_index_start(&browser->search, browser->engine);
    browser_set_timer(browser, TIMER_SEARCH,
                      atomic_load(&browser->search.is_finished) || !page->location.query[0] ? NEVER
                                                                                            : SEARCH_UPDATE);
    search_page_write(page, &browser->search, out);
    return true;
}

bool browser_start(Browser *browser, Bitmap screen, const Location *start) {
    for (int timer = 0; timer < TIMER_COUNT; timer++)
        browser->timers[timer] = NEVER;
    browser->page.engine = browser->engine;
    browser->page.is_visited = is_visited;
    browser->page.write_own = write_own_page;
    browser->page.owner = browser;
    browser->view.page = &browser->page;
    browser->view.screen = screen;
    return sets_start(browser, start);
}

void browser_close(Browser *browser) {
    search_index_forget(&browser->search);
    watcher_close(&browser->sets.watcher);
    view_close(&browser->view);
}

void browser_resize(Browser *browser, Bitmap screen) {
    view_attach(&browser->view, screen, 90 * browser->engine->settings.quarter_turns);

    navigation_refit(browser);
}

void browser_notify(Browser *browser, Slice text, int64_t duration) {
    string_set(browser->view.wanted.notice, sizeof browser->view.wanted.notice, text);
    browser_set_timer(browser, TIMER_NOTICE, duration);
}

void browser_finish_layout(Browser *browser) {
    Page *page = &browser->page;
    if (!page->layout.is_partial)
        return;
    Rect first_screen = {0, 0, page->viewport.width, page->viewport.height};
    uint64_t before = display_list_fingerprint(&page->list, first_screen);
    page_lay_out(page, EXTENT_WHOLE);
    if (display_list_fingerprint(&page->list, first_screen) != before)
        view_invalidate(&browser->view);
    navigation_report_shortage(browser);
    sets_watch_page(browser);
}

/* 0 if none on screen can move that way. */
static PlaneId largest_scroller(const Browser *browser, Point by) {
    const DisplayList *list = &browser->page.list;
    Point scroll = browser->view.wanted.scroll;
    PlaneId best = 0;
    int64_t most = 0;
    for (PlaneId id = 1; id < list->planes.count; id++) {
        Rect seen = rect_intersection(
            display_plane_view(list, id, scroll).clip,
            (Rect){scroll.x, scroll.y, browser->page.viewport.width, browser->page.viewport.height});
        bool scrolls = plane_find_scroller(&list->planes, list->layout, id, by) == id ||
                       plane_find_scroller(&list->planes, list->layout, id, (Point){-by.x, -by.y}) == id;
        if (scrolls && (int64_t)seen.width * seen.height > most) {
            most = (int64_t)seen.width * seen.height;
            best = id;
        }
    }
    return best;
}

bool browser_scroll_by(Browser *browser, int dx, int dy) {
    const Page *page = &browser->page;
    browser_finish_layout(browser);
    bool page_scrolls = (dx && page->list.size.width > page->viewport.width) ||
                        (dy && page->list.size.height > page->viewport.height);
    return browser_scroll_plane(browser, page_scrolls ? 0 : largest_scroller(browser, (Point){dx, dy}), dx,
                                dy);
}

bool browser_scroll_plane(Browser *browser, PlaneId id, int dx, int dy) {
    View *view = &browser->view;
    if (id) {
        const Plane *plane = plane_at(&browser->page.list.planes, id);
        Point by = plane_touch_axes(plane, &browser->page.layout, (Point){dx, dy});
        bool has_moved =
            page_scroll_plane(&browser->page, id, (Point){plane->scroll.x + by.x, plane->scroll.y + by.y});
        if (has_moved)
            view_note_plane(view, id);
        return has_moved;
    }
    if (!view_scroll_to(view, (Point){view->wanted.scroll.x + dx, view->wanted.scroll.y + dy}))
        return false;
    view->wanted.indicator_opacity = INDICATOR_OPACITY;
    browser_set_timer(browser, TIMER_INDICATOR, INDICATOR_STAYS);
    return true;
}

void browser_press(Browser *browser, LinkId link, BoxId touched) {
    Scene *scene = &browser->view.wanted;
    if (scene->touched != touched) {
        layout_set_pressed(&browser->page.layout, scene->touched, false);
        layout_set_pressed(&browser->page.layout, touched, true);
    }
    scene->pressed = link;
    scene->touched = touched;
}

void browser_input(Browser *browser, const Input *input) {
    if (input->kind == INPUT_QUIT)
        browser->has_quit |= !browser->engine->settings.kiosk;
    if (input->kind > INPUT_TEXT)
        return;
    browser_finish_layout(browser);
    bool only_wakes = kiosk_note_activity(browser);
    if (input->kind <= INPUT_RELEASE)
        gestures_touch(browser, input->kind, input->finger, view_upright_point(&browser->view, input->point));
    if (only_wakes)
        gestures_cancel(browser);
    else if (input->kind == INPUT_WHEEL)
        browser_scroll_by(browser, input->point.x * WHEEL_PIXELS, input->point.y * WHEEL_PIXELS);
    else if (input->kind == INPUT_KEY)
        keys_press(browser, input->key);
    else if (input->kind == INPUT_TEXT)
        navigation_type(browser, input->character);
    /* A paused playlist gets its toolbar, but not under a finger that is still down. */
    if (browser->gestures.state == TOUCH_NONE)
        navigation_refit(browser);
}

static void run_timer(Browser *browser, Timer timer) {
    Scene *scene = &browser->view.wanted;
    switch (timer) {
    case TIMER_FLING: gestures_continue_fling(browser); break;
    case TIMER_INDICATOR:
        scene->indicator_opacity = int_max(0, scene->indicator_opacity - INDICATOR_OPACITY / 5);
        if (scene->indicator_opacity)
            browser_set_timer(browser, timer, INDICATOR_FADE_STEP);
        break;
    case TIMER_NOTICE: scene->notice[0] = '\0'; break;
    case TIMER_REFRESH: navigation_refresh(browser); break;
    case TIMER_SLIDE: kiosk_change_slide(browser, 1); break;
    case TIMER_IDLE: kiosk_on_idle(browser); break;
    case TIMER_BLANK: kiosk_update_blanking(browser); break;
    case TIMER_FILES: sets_examine(browser); break;
    case TIMER_SEARCH:
        if (browser->gestures.state != TOUCH_NONE)
            browser_set_timer(browser, timer, SEARCH_UPDATE);
        else if (location_is_search(&browser->page.location))
            navigation_reload(browser);
        break;
    case TIMER_ANIMATION: arrivals_animate(browser); break;
    case TIMER_CHECK: online_check(browser); break;
    case TIMER_NETWORK: online_advance(browser); break;
    case TIMER_COUNT: break;
    }
}

int64_t browser_next_deadline(const Browser *browser) {
    int64_t deadline = NEVER;
    for (int timer = 0; timer < TIMER_COUNT; timer++)
        if (browser->timers[timer] < deadline)
            deadline = browser->timers[timer];
    return deadline;
}

void browser_advance(Browser *browser, int64_t now) {
    browser->now = now;
    for (int timer = 0; timer < TIMER_COUNT; timer++) {
        if (browser->timers[timer] > now)
            continue;
        browser->timers[timer] = NEVER;
        run_timer(browser, (Timer)timer);
    }
}

static void paint(Browser *browser) {
    Scene *scene = &browser->view.wanted;
    float zoom = browser->page.zoom;
    const bool is_disabled[BUTTON_COUNT] = {
        [BUTTON_BACK] = !history_can_go(&browser->history, -1) && !browser->online.shows_progress,
        [BUTTON_FOLDER] = set_is_server(&browser->engine->set),
        [BUTTON_SEARCH] = set_is_server(&browser->engine->set),
        [BUTTON_FORWARD] = !history_can_go(&browser->history, 1),
        [BUTTON_ZOOM_OUT] = zoom <= ZOOM_LEAST || browser->visitor_zoom <= VISITOR_ZOOM_LEAST,
        [BUTTON_ZOOM_IN] = zoom >= ZOOM_MOST || browser->visitor_zoom >= VISITOR_ZOOM_MOST};
    for (int button = 0; button < BUTTON_COUNT; button++)
        scene->buttons[button] =
            is_disabled[button] ? LOOK_DISABLED
            : browser->gestures.state == TOUCH_BUTTON && browser->gestures.button == (Button)button
                ? LOOK_PRESSED
                : LOOK_READY;
    Damage damage = view_paint(&browser->view);
    if (damage.count && browser->present)
        browser->present(browser->present_context, damage.rects, damage.count);
}

void browser_show(Browser *browser) {
    paint(browser);
    while (arrivals_advance(browser) || browser->page.layout.is_partial || browser->page.has_lost_picture) {
        if (browser->page.has_lost_picture)
            navigation_lay_out_again(browser);
        browser_finish_layout(browser);
        paint(browser);
    }
}
