#include "engine/scene/snapping.h"

enum { ALIGNS_NOWHERE, ALIGNS_START, ALIGNS_CENTER, ALIGNS_END };

/* One axis of a scroller. */
typedef struct {
    bool is_down;
    int window_start, window_size, least, most;
    int from, wanted, best, distance;
} Search;

static const Box *box_of(const DisplayList *list, PlaneId plane) {
    return layout_box(list->layout, plane ? plane_at(&list->planes, plane)->box : list->layout->root);
}

bool snapping_applies(const DisplayList *list, PlaneId plane) {
    const Box *box = list->planes.count ? box_of(list, plane) : NULL;
    return box && box_style(list->layout, box)->snapping;
}

static int distance_between(int a, int b) {
    return int_max(a - b, b - a);
}

static void offer(Search *search, int position) {
    position = int_clamp(position, search->least, search->most);
    bool is_onward =
        search->from == search->wanted ||
        (position != search->from && (position > search->from) == (search->wanted > search->from));
    if (!is_onward || distance_between(position, search->wanted) >= search->distance)
        return;
    search->best = position;
    search->distance = distance_between(position, search->wanted);
}

static void offer_box(Search *search, Rect rect, int align) {
    int start = (search->is_down ? rect.y : rect.x) - search->window_start;
    int excess = (search->is_down ? rect.height : rect.width) - search->window_size;
    offer(search, start + excess * (align - ALIGNS_START) / 2);
    /* One that is larger than the window can be read through. */
    if (excess > 0)
        offer(search, int_clamp(search->wanted, start, start + excess));
}

/* Another scroller keeps its content to itself. Recursion is as deep as the box tree. */
static void offer_content(Search *search, const Layout *layout, const Box *parent) {
    FOR_EACH_CHILD(layout, box, parent) {
        int align = box_style(layout, box)->snap_align >> (search->is_down ? 0 : 4) & 15;
        if (align != ALIGNS_NOWHERE && box_has_metrics(box))
            offer_box(search, area_snapped(box->area), align);
        if (!(box->flags & BOX_CLIPS))
            offer_content(search, layout, box);
    }
}

static int choose_along(const DisplayList *list, PlaneId id, bool is_down, int from, int wanted) {
    const Plane *plane = plane_at(&list->planes, id);
    const Style *style = box_style(list->layout, box_of(list, id));
    if (!(style->snapping & (SNAP_BOTH | (is_down ? SNAP_Y | SNAP_BLOCK : SNAP_X | SNAP_INLINE))))
        return wanted;
    Rect window =
        id ? plane->clip : (Rect){0, 0, list->layout->viewport.width, list->layout->viewport.height};
    int padding = length_round(style->snap_padding[is_down]);
    Search search = {.is_down = is_down, .from = from, .wanted = wanted, .best = wanted};
    search.window_start = (is_down ? window.y : window.x) + padding;
    search.window_size = (is_down ? window.height : window.width) - padding;
    search.least = !is_down && plane->is_rtl ? plane->content.x - window.x : 0;
    search.most = is_down ? rect_bottom(plane->content) - rect_bottom(window)
                          : rect_right(plane->content) - rect_right(window);
    search.distance = style->snapping & SNAP_MANDATORY ? INT32_MAX : search.window_size / 3;
    offer_content(&search, list->layout, box_of(list, id));
    return search.best;
}

Point snapping_choose(const DisplayList *list, PlaneId plane, Point from, Point wanted) {
    return (Point){choose_along(list, plane, false, from.x, wanted.x),
                   choose_along(list, plane, true, from.y, wanted.y)};
}
