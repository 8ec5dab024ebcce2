#include "shell/compositor/scrolling.h"

#include "document/page/scrolls.h"
#include "engine/scene/snapping.h"
#include "shell/compositor/indicator.h"

static bool scrolls_along(const DisplayList *list, PlaneId id, Point by) {
    return plane_find_scroller(&list->planes, list->layout, id, by) == id ||
           plane_find_scroller(&list->planes, list->layout, id, (Point){-by.x, -by.y}) == id;
}

/* 0 if none on screen can move that way. */
static PlaneId largest_scroller(const View *view, Point by) {
    const DisplayList *list = &view->page->list;
    PlaneId best = 0;
    int64_t most = 0;
    for (PlaneId id = 1; id < list->planes.count; id++) {
        Rect seen = rect_intersection(display_plane_view(list, id, view->wanted.scroll).clip,
                                      view_visible_rect(view));
        int64_t area = (int64_t)seen.width * seen.height;
        if (area > most && scrolls_along(list, id, by)) {
            most = area;
            best = id;
        }
    }
    return best;
}

static bool move_area(View *view, PlaneId id, Point by) {
    const Plane *plane = plane_at(&view->page->list.planes, id);
    Point before = plane->scroll;
    by = plane_touch_axes(plane, &view->page->layout, by);
    if (!scrolls_move(view->page, id, (Point){plane->scroll.x + by.x, plane->scroll.y + by.y}))
        return false;
    view_note_plane(view, id, before);
    return true;
}

bool scrolling_move_plane(View *view, PlaneId plane, Point by) {
    if (plane)
        return move_area(view, plane, by);
    if (!view_scroll_to(view, view_page_point(view, by)))
        return false;
    indicator_flash(view);
    return true;
}

Point scrolling_position(const View *view, PlaneId plane) {
    return plane ? plane_at(&view->page->list.planes, plane)->scroll : view->wanted.scroll;
}

Point scrolling_snapped(const View *view, PlaneId plane, Point by) {
    if (!snapping_applies(&view->page->list, plane))
        return by;
    Point from = scrolling_position(view, plane);
    Point to = snapping_choose(&view->page->list, plane, from, (Point){from.x + by.x, from.y + by.y});
    return (Point){to.x - from.x, to.y - from.y};
}

bool scrolling_move(View *view, Point by) {
    const Page *page = view->page;
    bool page_scrolls = (by.x && page->list.size.width > page->setup.viewport.width) ||
                        (by.y && page->list.size.height > page->setup.viewport.height);
    PlaneId plane = page_scrolls ? 0 : largest_scroller(view, by);
    return scrolling_move_plane(view, plane, scrolling_snapped(view, plane, by));
}
