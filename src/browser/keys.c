/* Keys, which the toolbar's buttons stand for too, and walking from link to link without a pointer. */
#include "browser/browser.h"
#include "browser/search_page.h"
#include "layout/hit_test.h"

enum { LINE_PIXELS = 40 };
#define ZOOM_STEP 1.25f

static Rect visible_rect(const Browser *browser) {
    Point scroll = browser->view.wanted.scroll;
    return (Rect){scroll.x, scroll.y, browser->page.viewport.width, browser->page.viewport.height};
}

/* Looks over `rect` for a point where the hit test gives the link, starting from its middle. */
static bool find_touch_point(const Browser *browser, LinkId link, Rect rect, Point *point) {
    static const int eighths[] = {4, 2, 6, 3, 5, 1, 7};
    for (size_t i = 0; i < COUNT_OF(eighths) * COUNT_OF(eighths) && !rect_is_empty(rect); i++) {
        *point = (Point){rect.x + rect.width * eighths[i % COUNT_OF(eighths)] / 8,
                         rect.y + rect.height * eighths[i / COUNT_OF(eighths)] / 8};
        if (hit_test(&browser->page.list, *point, browser->view.wanted.scroll, 0) == link)
            return true;
    }
    return false;
}

static Rect seen_part(const Browser *browser, const Item *item) {
    PlaneView view = display_plane_view(&browser->page.list, item->plane, browser->view.wanted.scroll);
    return rect_intersection(view.clip, rect_moved(item->bounds, view.offset.x, view.offset.y));
}

bool keys_reveal_link(Browser *browser, LinkId link, Point *point) {
    const DisplayList *list = &browser->page.list;
    for (uint32_t i = 0; i < list->items.count; i++) {
        const Item *item = display_item(list, i);
        if (item->kind != ITEM_LINK || item->detail != link)
            continue;
        if (page_reveal(&browser->page, item->plane, item->bounds, REVEAL_ANYWHERE))
            view_invalidate(&browser->view);
        Rect visible = visible_rect(browser), rect = seen_part(browser, item);
        if (!rect_is_empty(rect) && !plane_at(&list->planes, item->plane)->is_fixed &&
            (!rect_equal(rect_intersection(rect, visible), rect) ||
             !find_touch_point(browser, link, rect, point))) {
            bool fits_across = rect.x >= visible.x && rect_right(rect) <= rect_right(visible);
            browser_scroll_plane(
                browser, 0, fits_across ? 0 : rect.x - visible.x - int_max(0, visible.width - rect.width) / 2,
                rect.y - visible.y - int_max(0, visible.height - rect.height) / 3);
            visible = visible_rect(browser);
        }
        if (!find_touch_point(browser, link, rect_intersection(seen_part(browser, item), visible), point))
            continue;
        *point = (Point){point->x - visible.x, point->y - visible.y};
        return true;
    }
    return false;
}

/* The link on screen that comes next in the document, in `direction`, after the focused one; or 0. */
static LinkId next_visible_link(const Browser *browser, int direction) {
    LinkId focused = browser->view.wanted.focused, best = 0;
    ItemCursor cursor =
        display_list_cursor(&browser->page.list, visible_rect(browser), browser->view.wanted.scroll);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (item->kind != ITEM_LINK || !layout_link(&browser->page.layout, item->detail)->href.data)
            continue;
        bool is_beyond = !focused || ((int64_t)item->detail - focused) * direction > 0;
        if (is_beyond && (!best || ((int64_t)item->detail - best) * direction < 0))
            best = item->detail;
    }
    return best;
}

static bool is_focus_visible(const Browser *browser) {
    ItemCursor cursor =
        display_list_cursor(&browser->page.list, visible_rect(browser), browser->view.wanted.scroll);
    for (const Item *item; (item = item_cursor_next(&cursor));)
        if (item->kind == ITEM_LINK && item->detail == browser->view.wanted.focused)
            return true;
    return false;
}

/* Arrows go to the next link on screen, and scroll when there is none, so two buttons reach everything. */
static void walk(Browser *browser, int direction, bool is_sideways) {
    LinkId *focused = &browser->view.wanted.focused;
    if (!is_focus_visible(browser))
        *focused = 0;
    LinkId next = next_visible_link(browser, direction);
    Point point;
    if (next) {
        *focused = next;
        keys_reveal_link(browser, next, &point);
        navigation_focus(browser, layout_link(&browser->page.layout, next)->node, false);
    } else if (!is_sideways || !browser_scroll_by(browser, direction * LINE_PIXELS, 0)) {
        browser_scroll_by(browser, 0, direction * LINE_PIXELS);
    }
}

static void press_enter(Browser *browser) {
    LinkId link = browser->view.wanted.focused;
    Point point;
    if (!link || !is_focus_visible(browser)) {
        navigation_type(browser, '\n');
    } else if (keys_reveal_link(browser, link, &point)) {
        bool is_key = slice_starts_with(layout_link(&browser->page.layout, link)->href, "placard:key");
        LinkId from_end = browser->page.layout.links.count - link;
        links_activate(
            browser, link,
            (Point){point.x + browser->view.wanted.scroll.x, point.y + browser->view.wanted.scroll.y});
        /* The keyboard is the page's last links, so the same key keeps the focus however many results there
         * are. */
        if (is_key && !browser->page.location.fragment[0] && from_end < browser->page.layout.links.count)
            browser->view.wanted.focused = browser->page.layout.links.count - from_end;
    }
}

/* The folder of the page; from a folder's own page, the one above. */
static void open_folder(Browser *browser) {
    const DocumentSet *set = &browser->engine->set;
    const Location *current = &browser->page.location;
    Location location = {.scheme = SCHEME_FILE, .query = "list"};
    FileInfo info;
    for (Slice path = slice_of(current->scheme == SCHEME_FILE ? current->path : set->root);;
         path = path_folder(path)) {
        string_set(location.path, sizeof location.path, path.length ? path : slice_of(set->root));
        if (!path.length || (set_find(set, location.path, &info) == LOAD_OK && info.is_folder))
            break;
    }
    navigation_open(browser, &location, HISTORY_ADDS);
}

void keys_press(Browser *browser, Key key) {
    int screenful = browser->page.viewport.height * 7 / 8;
    bool is_searching = location_is_search(&browser->page.location);
    /* A server's files cannot be listed. */
    if ((key == KEY_FOLDER || key == KEY_SEARCH) && set_is_server(&browser->engine->set))
        return;
    switch (key) {
    case KEY_UP:
    case KEY_LEFT: walk(browser, -1, key == KEY_LEFT); break;
    case KEY_DOWN:
    case KEY_RIGHT:
    case KEY_TAB: walk(browser, 1, key == KEY_RIGHT); break;
    case KEY_PAGE_UP: browser_scroll_by(browser, 0, -screenful); break;
    case KEY_PAGE_DOWN: browser_scroll_by(browser, 0, screenful); break;
    case KEY_HOME: browser_scroll_by(browser, -LIMIT_PAGE_PIXELS, -4 * LIMIT_PAGE_PIXELS); break;
    case KEY_END: browser_scroll_by(browser, 0, 4 * LIMIT_PAGE_PIXELS); break;
    case KEY_SPACE:
        if (is_searching)
            navigation_type(browser, ' ');
        else
            browser_scroll_by(browser, 0, screenful);
        break;
    case KEY_BACKSPACE:
        if (is_searching)
            navigation_type(browser, '\b');
        else
            navigation_go(browser, -1);
        break;
    case KEY_ENTER: press_enter(browser); break;
    case KEY_BACK: navigation_go(browser, -1); break;
    case KEY_FORWARD: navigation_go(browser, 1); break;
    case KEY_START: navigation_open(browser, &browser->home, HISTORY_ADDS); break;
    case KEY_RELOAD:
        online_check(browser);
        navigation_reload(browser);
        break;
    case KEY_FOLDER: open_folder(browser); break;
    case KEY_SEARCH:
        if (is_searching)
            navigation_type(browser, 0);
        else
            links_follow(browser, SLICE("placard:search"));
        break;
    case KEY_ZOOM_IN: navigation_zoom(browser, ZOOM_STEP); break;
    case KEY_ZOOM_OUT: navigation_zoom(browser, 1 / ZOOM_STEP); break;
    case KEY_ESCAPE:
    case KEY_QUIT:
        if ((is_searching || browser->online.is_opening) && key == KEY_ESCAPE)
            navigation_go(browser, -1);
        else
            browser->has_quit |= !browser->engine->settings.kiosk;
        break;
    }
}
