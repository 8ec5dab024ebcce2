#include "shell/compositor/spot.h"

#include <math.h>

/* Text moves from line to line, but its block keeps its meaning. */
static const Box *element_around(const Layout *layout, const Box *box) {
    while (box && (!box_has_metrics(box) || !box->node))
        box = layout_box(layout, box->parent);
    return box;
}

static double distance_to(Rect rect, Point point) {
    return hypot(int_clamp(point.x, rect.x, rect_right(rect)) - point.x,
                 int_clamp(point.y, rect.y, rect_bottom(rect)) - point.y);
}

/* The text or picture that is nearest, or a small box right there. */
static const Box *nearest_content(const View *view, Point on_page) {
    const Layout *layout = &view->page->layout;
    const Item *nearest = NULL;
    ItemCursor cursor = view_items(view);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        bool is_content = item->kind == ITEM_TEXT || item->kind == ITEM_PICTURE ||
                          (item->kind == ITEM_BOX && item->bounds.height < view->page->setup.viewport.height);
        bool moves_with_page = !cursor.view.offset.x && !cursor.view.offset.y;
        if (is_content && moves_with_page &&
            (!nearest || distance_to(item->bounds, on_page) <= distance_to(nearest->bounds, on_page)))
            nearest = item;
    }
    return nearest ? element_around(layout, layout_box(layout, nearest->box)) : NULL;
}

static Rect rect_of(const Page *page, NodeId element) {
    if (page_is_picture(page))
        return page_viewing(page)->place;
    for (BoxId id = 1; element && id < page->layout.boxes.count; id++) {
        const Box *box = layout_box(&page->layout, id);
        if (box->node == element && box_has_metrics(box))
            return area_snapped(box_padding_area(box));
    }
    return (Rect){0, 0, page->list.size.width, page->list.size.height};
}

Spot spot_at(const View *view, Point point) {
    Point on_page = view_page_point(view, point);
    /* The pages of a PDF only grow, and its controls do not. */
    const Box *box = page_is_column(view->page) ? NULL : nearest_content(view, on_page);
    NodeId element = box ? box->node : 0;
    Rect rect = rect_of(view->page, element);
    return (Spot){element, (double)(on_page.x - rect.x) / int_max(1, rect.width),
                  (double)(on_page.y - rect.y) / int_max(1, rect.height)};
}

static int position_of(int start, int length, double share) {
    return (int)fmax(-LIMIT_PAGE_PIXELS, fmin(LIMIT_PAGE_PIXELS, round(start + length * share)));
}

void spot_bring_to(View *view, Spot spot, Point point) {
    Rect rect = rect_of(view->page, spot.element);
    view_scroll_to(view, (Point){position_of(rect.x, rect.width, spot.across) - point.x,
                                 position_of(rect.y, rect.height, spot.down) - point.y});
}
