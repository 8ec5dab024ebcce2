#include "shell/compositor/inner_scroll.h"

#include "engine/layout/shapes.h"

/* Sticky boxes and those in the area's other areas are left to be repainted. */
static bool moves_along(const DisplayList *list, const Item *item, PlaneId scroller) {
    PlaneId id = item->plane;
    while (id && id != scroller && plane_at(&list->planes, id)->kind != PLANE_STICKY)
        id = plane_at(&list->planes, id)->parent;
    return id == scroller && !item->has_fixed_picture;
}

/* Whether all of `area` gets one colour from it, or none. */
static bool is_flat(const ItemCursor *cursor, const Item *item, Rect area) {
    const Layout *layout = cursor->list->layout;
    const Box *box = layout_box(layout, item->box);
    const Style *style = box_style(layout, box);
    if (item->kind >= ITEM_LINK)
        return true;
    if (style->background.images || !rect_equal(cursor->clip, area) ||
        plane_at(&cursor->list->planes, item->plane)->is_rounded)
        return false;
    if (item->kind == ITEM_CANVAS)
        return true;
    bool is_plain =
        (item->kind == ITEM_BOX && !style->box_shadows && !style->widget && !style->background.clips) ||
        item->kind == ITEM_SHADOW;
    if (!is_plain || item->detail)
        return false;
    Rounded inside = shape_of_box(layout, box, EDGE_PADDING);
    return rounded_covers(&inside, rect_moved(area, -cursor->view.offset.x, -cursor->view.offset.y));
}

static bool is_worked_on(const DisplayList *list, const Item *item) {
    for (EffectId id = item->effect; id; id = display_effect(list, id)->parent)
        if (display_effect(list, id)->needs_surface)
            return true;
    return item->kind == ITEM_BACKDROP_FILTER;
}

static bool find_what_stays(const View *view, Rect area, Damage *stays) {
    const DisplayList *list = &view->page->list;
    ItemCursor cursor = display_list_cursor(list, area, view->wanted.scroll);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (is_worked_on(list, item))
            return false;
        /* The cursor gives an item band by band. */
        ItemCursor whole = cursor;
        whole.clip = rect_intersection(area, display_item_place(list, item, view->wanted.scroll));
        if (!moves_along(list, item, view->scrolled_plane) && !is_flat(&whole, item, area))
            damage_add(stays, cursor.clip);
    }
    return true;
}

Rect inner_scroll_find(const View *view, Damage *stays) {
    const DisplayList *list = &view->page->list;
    Plane *plane = plane_at(&list->planes, view->scrolled_plane);
    PlaneView seen = display_plane_view(list, view->scrolled_plane, view->wanted.scroll);
    Rect area = rect_intersection(seen.clip, view_visible_rect(view));
    if (seen.transformed || plane->is_rounded || !find_what_stays(view, area, stays))
        return (Rect){0};
    Point now = plane->scroll;
    plane->scroll = view->plane_was_at;
    bool could_move = find_what_stays(view, area, stays);
    plane->scroll = now;
    return could_move ? area : (Rect){0};
}
