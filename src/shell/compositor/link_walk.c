#include "shell/compositor/link_walk.h"

#include "document/page/scrolls.h"
#include "engine/scene/hit_test.h"
#include "shell/compositor/scrolling.h"

/* Looks over `rect` for a point where the hit test gives the link, starting from its middle. */
static bool find_touch_point(const View *view, LinkId link, Rect rect, Point *point) {
    static const int eighths[] = {4, 2, 6, 3, 5, 1, 7, 0};
    Point corner = view_corner(view);
    for (size_t i = 0; i < COUNT_OF(eighths) * COUNT_OF(eighths) && !rect_is_empty(rect); i++) {
        *point = (Point){rect.x + rect.width * eighths[i % COUNT_OF(eighths)] / 8,
                         rect.y + rect.height * eighths[i / COUNT_OF(eighths)] / 8};
        const View *above = views_at(view->all, (Point){corner.x + point->x - view->wanted.scroll.x,
                                                        corner.y + point->y - view->wanted.scroll.y});
        if ((!above || above == view_root(view)) &&
            hit_test(&view->page->list, *point, view->wanted.scroll, 0) == link)
            return true;
    }
    return false;
}

static Rect seen_part(const View *view, const Item *item) {
    return display_item_place(&view->page->list, item, view->wanted.scroll);
}

/* Puts it a third of the way down, where the eye is. */
static void scroll_page_to(View *view, Rect rect) {
    Rect visible = view_visible_rect(view);
    Point by = {0, rect.y - visible.y - int_max(0, visible.height - rect.height) / 3};
    if (rect.x < visible.x || rect_right(rect) > rect_right(visible))
        by.x = rect.x - visible.x - int_max(0, visible.width - rect.width) / 2;
    scrolling_move_plane(view, 0, by);
}

static bool reveal_item(View *view, const Item *item, Point *point) {
    LinkId link = item->detail;
    if (scrolls_reveal(view->page, item->plane, item->bounds, REVEAL_ANYWHERE))
        view_invalidate(view);
    Rect rect = seen_part(view, item);
    bool is_in_view = rect_equal(rect_intersection(rect, view_visible_rect(view)), rect) &&
                      find_touch_point(view, link, rect, point);
    if (!is_in_view && !rect_is_empty(rect) && !plane_at(&view->page->list.planes, item->plane)->is_fixed)
        scroll_page_to(view, rect);
    Rect visible = view_visible_rect(view);
    if (!find_touch_point(view, link, rect_intersection(seen_part(view, item), visible), point))
        return false;
    *point = (Point){point->x - visible.x, point->y - visible.y};
    return true;
}

bool link_walk_reveal(View *view, LinkId link, Point *point) {
    const DisplayList *list = &view->page->list;
    for (uint32_t i = 0; i < list->items.count; i++) {
        const Item *item = display_item(list, i);
        if (item->kind == ITEM_LINK && item->detail == link && reveal_item(view, item, point))
            return true;
    }
    return false;
}

LinkId link_walk_current(const View *view) {
    ItemCursor cursor = view_items(view);
    for (const Item *item; (item = item_cursor_next(&cursor));)
        if (item->kind == ITEM_LINK && item->detail == view->wanted.focused)
            return item->detail;
    return 0;
}

LinkId link_walk_next(const View *view, int direction) {
    LinkId current = link_walk_current(view), best = 0;
    ItemCursor cursor = view_items(view);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (item->kind != ITEM_LINK || !layout_link(&view->page->layout, item->detail)->href.data)
            continue;
        bool is_beyond = !current || ((int64_t)item->detail - current) * direction > 0;
        if (is_beyond && (!best || ((int64_t)item->detail - best) * direction < 0))
            best = item->detail;
    }
    return best;
}
