/* Each kind of change has a function that turns it into rectangles of the screen. Scrolling is apart from
 * them, since it moves the pixels that stay. */
#include "shell/compositor/view_damage.h"

#include "engine/scene/restyle.h"
#include "graphics/paint/backgrounds.h"
#include "graphics/paint/cover.h"
#include "graphics/paint/pixels.h"
#include "graphics/paint/stillness.h"
#include "shell/compositor/indicator.h"
#include "shell/compositor/inner_scroll.h"

static void damage_viewport(Repaint *repaint, Rect rect) {
    damage_add(&repaint->damage, rect_intersection(rect, repaint->viewport));
}

void view_damage_unmoved(Repaint *repaint, Rect before, Rect now) {
    damage_viewport(repaint, rect_moved(before, repaint->moved.x, repaint->moved.y));
    if (!rect_is_empty(repaint->still) || repaint->is_inner)
        damage_viewport(repaint, before);
    damage_viewport(repaint, now);
}

static void damage_on_page(Repaint *repaint, Rect rect) {
    damage_viewport(repaint,
                    rect_moved(rect, -repaint->view->wanted.scroll.x, -repaint->view->wanted.scroll.y));
}

/* Where something opaque scrolls in front of it, the moved pixels are right. */
static void damage_uncovered(Repaint *repaint, const Item *item, Rect rect, Point scroll) {
    bool is_large = rect_area(rect) > rect_area(repaint->viewport) / 16;
    Rect hidden = is_large ? cover_find_scrolling(&repaint->view->page->list, item, rect, scroll) : (Rect){0};
    Rect parts[4] = {rect};
    if (rect_area(hidden) > rect_area(rect) / 8)
        rect_around(rect, hidden, parts);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        damage_on_page(repaint, parts[i]);
}

/* The items seen at `scroll` that lie elsewhere on the page at `other`. */
static void damage_unscrolled(Repaint *repaint, Rect area, Point scroll, Point other) {
    const View *view = repaint->view;
    const DisplayList *list = &view->page->list;
    ItemCursor cursor = display_unscrolled_cursor(list, rect_moved(area, scroll.x, scroll.y), scroll);
    bool has_changed = view_has_new_content(view);
    PlaneId plane = 0;
    Point offset = {0};
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (item->plane != plane)
            offset = display_plane_view(list, plane = item->plane, other).offset;
        if (!item->has_fixed_picture && offset.x == cursor.view.offset.x && offset.y == cursor.view.offset.y)
            continue;
        if (item->kind >= ITEM_LINK) {
            if (item->kind == ITEM_LINK && (view->shown.pressed || view->shown.focused))
                damage_on_page(repaint, cursor.clip);
        } else if (has_changed) {
            damage_on_page(repaint, cursor.clip);
        } else if (!stillness_hides(list, item)) {
            damage_uncovered(repaint, item, cursor.clip, scroll);
        }
    }
}

static void scroll_area(Repaint *repaint, Rect area) {
    View *view = repaint->view;
    Rect kept = rect_intersection(area, rect_moved(area, repaint->moved.x, repaint->moved.y));
    if (rect_is_empty(kept)) {
        damage_viewport(repaint, area);
        return;
    }
    damage_viewport(repaint, (Rect){area.x, repaint->moved.y > 0 ? area.y : rect_bottom(kept), area.width,
                                    area.height - kept.height});
    damage_viewport(repaint, (Rect){repaint->moved.x > 0 ? area.x : rect_right(kept), kept.y,
                                    area.width - kept.width, kept.height});
    if (view->page->list.has_unscrolled && !repaint->is_inner) {
        damage_unscrolled(repaint, area, view->shown.scroll, view->wanted.scroll);
        damage_unscrolled(repaint, area, view->wanted.scroll, view->shown.scroll);
    }
    for (int i = 0; i < repaint->damage.count; i++)
        if (rect_equal(rect_intersection(repaint->damage.rects[i], area), area))
            return;
    pixels_move(repaint->target, area, repaint->moved.x, repaint->moved.y);
}

static void scroll_pixels(Repaint *repaint) {
    const View *view = repaint->view;
    StillBar still = {0};
    /* Marks on links are painted last, even over a bar. */
    bool has_changed = view->scrolled_plane || page_marks(view->page)->changed.first;
    if (view->page->list.has_unscrolled && !view->shown.pressed && !view->shown.focused && !has_changed)
        still = cover_find_still_bar(&view->page->list, repaint->viewport, view->shown.scroll,
                                     view->wanted.scroll);
    for (size_t i = 0; i < COUNT_OF(still.corners); i++)
        damage_viewport(repaint, still.corners[i]);
    Rect whole = repaint->viewport, bar = repaint->still = still.rect;
    /* The areas beside it are as tall as can be, since each has a strip to paint at its end. */
    const Rect areas[] = {{0, 0, bar.x, whole.height},
                          rect_from_edges(rect_right(bar), 0, whole.width, whole.height),
                          {bar.x, 0, bar.width, bar.y},
                          rect_from_edges(bar.x, rect_bottom(bar), rect_right(bar), whole.height)};
    for (size_t i = 0; i < COUNT_OF(areas); i++)
        scroll_area(repaint, areas[i]);
}

/* Returns false if the area must be repainted instead. */
static bool scroll_inner_pixels(Repaint *repaint) {
    const View *view = repaint->view;
    Point page = view->wanted.scroll, now = plane_at(&view->page->list.planes, view->scrolled_plane)->scroll;
    bool is_all = !view->moved.count && !view->shown.pressed && !view->shown.focused &&
                  !view->shown.touched && !page_marks(view->page)->changed.first;
    Damage stays = {0};
    Rect area = is_all ? inner_scroll_find(view, &stays) : (Rect){0};
    if (rect_is_empty(area))
        return false;
    repaint->is_inner = true;
    repaint->moved = (Point){view->plane_was_at.x - now.x, view->plane_was_at.y - now.y};
    repaint->shifted = rect_moved(area, -page.x, -page.y);
    scroll_area(repaint, repaint->shifted);
    for (int i = 0; i < stays.count; i++) {
        Rect rect = rect_moved(stays.rects[i], -page.x, -page.y);
        view_damage_unmoved(repaint, rect, rect);
    }
    return true;
}

static void damage_link(Repaint *repaint, LinkId link) {
    ItemCursor cursor = view_items(repaint->view);
    for (const Item *item; link && (item = item_cursor_next(&cursor));)
        if (item->kind == ITEM_LINK && item->detail == link)
            damage_on_page(repaint, cursor.clip);
}

/* Neighbouring cells draw a collapsed border with its owner's colour. */
static const Box *box_that_colors(const Layout *layout, const Item *item) {
    const Box *box = layout_box(layout, item->box);
    if (item->kind == ITEM_EDGE)
        return layout_box(layout, box->metrics->cell.edges[item->detail].box);
    return box;
}

static void damage_touched(Repaint *repaint, BoxId touched) {
    const Layout *layout = &repaint->view->page->layout;
    const Box *scope = layout_box(layout, restyle_press_scope(layout, touched));
    ItemCursor cursor = view_items(repaint->view);
    for (const Item *item; scope && (item = item_cursor_next(&cursor));) {
        const Box *box = box_that_colors(layout, item);
        while (box && box != scope)
            box = layout_box(layout, box->parent);
        if (box)
            damage_on_page(repaint, cursor.clip);
    }
}

static void damage_restyled(Repaint *repaint) {
    const Layout *layout = &repaint->view->page->layout;
    const Marks *marks = layout_marks(layout);
    ItemCursor cursor = view_items(repaint->view);
    for (const Item *item; marks->changed.first && (item = item_cursor_next(&cursor));) {
        const Box *box = box_that_colors(layout, item);
        if (box && marks_has(marks, box->node, MARK_REPAINT))
            damage_on_page(repaint, cursor.clip);
    }
}

static void damage_plane(Repaint *repaint, PlaneId plane, Point scroll) {
    const DisplayList *list = &repaint->view->page->list;
    PlaneView view = display_plane_view(list, plane, scroll);
    damage_on_page(repaint, plane_outward(&list->planes, list->layout, view, view.clip, scroll, 0));
}

static void damage_pictures(Repaint *repaint) {
    const View *view = repaint->view;
    ItemCursor cursor = view_items(view);
    for (const Item *item; view->changed_picture_count && (item = item_cursor_next(&cursor));)
        for (size_t i = 0; i < view->changed_picture_count; i++)
            if (item_shows_picture(&view->page->layout, item, view->changed_pictures[i]))
                damage_on_page(repaint, cursor.clip);
}

static bool is_as_it_was_behind(const View *view, const Item *item, Rect pane) {
    const DisplayList *list = &view->page->list;
    Point before = view->shown.scroll, now = view->wanted.scroll;
    bool has_scrolled = before.x != now.x || before.y != now.y;
    return !damage_overlaps(&view->moved, pane) && stillness_holds_behind(list, item, now) &&
           (!has_scrolled || stillness_holds_behind(list, item, before));
}

/* A backdrop filter shows what lies anywhere near behind it, also outside the screen, which may have changed
 * unseen. */
static void damage_backdrop_filters(Repaint *repaint, bool has_other_changes) {
    const View *view = repaint->view;
    const DisplayList *list = &view->page->list;
    Point now = view->wanted.scroll;
    ItemCursor cursor = view_items(view);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (item->kind != ITEM_BACKDROP_FILTER)
            continue;
        Rect pane = display_item_place(list, item, now);
        if (has_other_changes || (damage_overlaps(&repaint->damage, rect_moved(pane, -now.x, -now.y)) &&
                                  !is_as_it_was_behind(view, item, pane)))
            damage_on_page(repaint, pane);
    }
}

static void find_damage(Repaint *repaint) {
    View *view = repaint->view;
    const ViewState *before = &view->shown, *now = &view->wanted;
    repaint->moved = (Point){before->scroll.x - now->scroll.x, before->scroll.y - now->scroll.y};
    bool has_scrolled = repaint->moved.x || repaint->moved.y;
    if (has_scrolled) {
        repaint->shifted = repaint->viewport;
        scroll_pixels(repaint);
    } else if (view->scrolled_plane) {
        has_scrolled = scroll_inner_pixels(repaint);
    }
    for (int i = 0; i < view->moved.count; i++)
        damage_on_page(repaint, view->moved.rects[i]);
    damage_pictures(repaint);
    damage_restyled(repaint);
    if (view->scrolled_plane && !repaint->is_inner) {
        damage_plane(repaint, view->scrolled_plane, before->scroll);
        damage_plane(repaint, view->scrolled_plane, now->scroll);
    }
    if (before->touched != now->touched) {
        damage_touched(repaint, before->touched);
        damage_touched(repaint, now->touched);
    }
    if (has_scrolled || before->indicator_opacity != now->indicator_opacity ||
        !rect_equal(view->shown_indicator, repaint->indicator))
        view_damage_unmoved(repaint, view->shown_indicator, repaint->indicator);
    if (before->pressed != now->pressed || before->focused != now->focused) {
        const LinkId links[] = {before->pressed, now->pressed, before->focused, now->focused};
        for (size_t i = 0; i < COUNT_OF(links); i++)
            damage_link(repaint, links[i]);
    }
    if (view->page->list.has_backdrop_filter)
        damage_backdrop_filters(repaint, view_has_new_content(view));
}

static Rect seen_indicator(const View *view) {
    return view->wanted.indicator_opacity ? indicator_rect(view) : (Rect){0};
}

Repaint view_damage_find(View *view, const Bitmap *target) {
    const ViewState *before = &view->shown, *now = &view->wanted;
    Repaint repaint = {
        view, {0, 0, now->place.width, now->place.height}, seen_indicator(view), .target = target};
    bool has_scrolled =
        before->scroll.x != now->scroll.x || before->scroll.y != now->scroll.y || view->scrolled_plane;
    if (view->is_invalid || !rect_equal(before->place, now->place) ||
        before->highlight.data != now->highlight.data || (has_scrolled && !target))
        damage_add(&repaint.damage, repaint.viewport);
    else
        find_damage(&repaint);
    return repaint;
}

void view_damage_settle(View *view) {
    view->shown = view->wanted;
    view->shown_indicator = seen_indicator(view);
    view->is_invalid = false;
    view->moved.count = 0;
    view->changed_picture_count = view->scrolled_plane = 0;
    marks_forget_repaints(page_marks(view->page));
}
