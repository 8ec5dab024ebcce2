#include "graphics/paint/cover.h"

#include "graphics/paint/backgrounds.h"
#include "graphics/paint/widgets.h"

/* By its colour, or by a gradient that fills it. */
static bool has_opaque_background(const Names *names, const Style *style) {
    const Layers *layers = &style->background;
    if (style->background_color && color_alpha(style_color(style, style->background_color)) == 255)
        return true;
    Name name = layers->images ? PACKED_AT(names, layers->images, Image, 0).gradient : NAME_NONE;
    if (!name || layers->repeats || layers->clips ||
        !dimension_is_auto(PACKED_AT(names, layers->sizes, Pair, 0).x) ||
        !dimension_is_auto(PACKED_AT(names, layers->sizes, Pair, 0).y))
        return false;
    Gradient gradient;
    packed_gradient(names, name, &gradient);
    for (uint32_t i = 0; i < gradient.stop_count; i++)
        if (color_alpha(gradient.stops[i].color) != 255)
            return false;
    return true;
}

static Rounded opaque_shape_of_picture(const Layout *layout, const Item *item) {
    const Box *box = layout_box(layout, item->box);
    if (!box_is_recording(box) || !layout_recording(layout, box).has_frame)
        return (Rounded){0};
    Rounded content = shape_of_box(layout, box, EDGE_CONTENT);
    return rounded_is_square(&content) ? (Rounded){.rect = item->bounds} : (Rounded){0};
}

/* In its plane. */
static Rounded opaque_shape(const DisplayList *list, const Item *item) {
    if ((item->kind > ITEM_BOX && item->kind != ITEM_PICTURE) || item->detail || item->effect ||
        plane_at(&list->planes, item->plane)->is_rounded)
        return (Rounded){0};
    const Layout *layout = list->layout;
    if (item->kind == ITEM_PICTURE)
        return opaque_shape_of_picture(layout, item);
    const Box *box = layout_box(layout, item->box);
    const Style *style = box_style(layout, box);
    if (!has_opaque_background(&layout->tree->names, style) ||
        background_color_edge(&layout->tree->names, style) != EDGE_BORDER)
        return (Rounded){0};
    /* A gradient has no size in an empty box. */
    bool is_colored = color_alpha(style_color(style, style->background_color)) == 255;
    if (!is_colored && rect_is_empty(area_snapped(box_content_area(
                           item->kind == ITEM_CANVAS ? layout_box(layout, layout->root) : box))))
        return (Rounded){0};
    if (item->kind == ITEM_CANVAS)
        return (Rounded){.rect = item->bounds};
    if (box->flags & BOX_GIVES_CANVAS || widget_replaces_box(style))
        return (Rounded){0};
    return shape_with_corners(layout, style, area_snapped(item_border_area(layout, box)));
}

static Rect seen_part(Rect rect, PlaneView view) {
    return rect_intersection(rect_moved(rect, view.offset.x, view.offset.y), view.clip);
}

/* On the page. */
static Rect hidden_by(const DisplayList *list, const Item *item, PlaneView view) {
    Rounded shape = opaque_shape(list, item);
    return seen_part(rect_intersection(item->bounds, rounded_between_corners(&shape)), view);
}

const Item *cover_find_last(const DisplayList *list, const Item *end, Rect region, Point scroll) {
    const Item *last = NULL;
    /* Whatever covers the region lies under its first pixel. */
    ItemCursor cursor = display_cursor_between(list, NULL, end, (Rect){region.x, region.y, 1, 1}, scroll);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (item->bounds.width < region.width || item->bounds.height < region.height)
            continue;
        if (rect_equal(region, rect_intersection(region, hidden_by(list, item, cursor.view))))
            last = item;
    }
    return last;
}

Rect cover_find_scrolling(const DisplayList *list, const Item *item, Rect region, Point scroll) {
    Rect largest = {0};
    ItemCursor cursor = display_unordered_cursor(list, item, region, scroll);
    for (const Item *above; (above = item_cursor_next(&cursor));) {
        if (rect_area(above->bounds) <= rect_area(largest) || item_is_unscrolled(list, above))
            continue;
        Rect opaque = rect_intersection(region, hidden_by(list, above, cursor.view));
        if (rect_area(opaque) > rect_area(largest))
            largest = opaque;
    }
    return largest;
}

typedef struct {
    const DisplayList *list;
    Point scrolls[2];
} Scroll;

static PlaneView on_screen(const Scroll *scroll, PlaneId plane, int moment) {
    Point at = scroll->scrolls[moment];
    PlaneView view = display_plane_view(scroll->list, plane, at);
    return (PlaneView){
        {view.offset.x - at.x, view.offset.y - at.y}, rect_moved(view.clip, -at.x, -at.y), view.transformed};
}

static bool stands_still(const Scroll *scroll, PlaneId plane, Rect within) {
    PlaneView before = on_screen(scroll, plane, 0), now = on_screen(scroll, plane, 1);
    return before.offset.x == now.offset.x && before.offset.y == now.offset.y &&
           rect_equal(rect_intersection(before.clip, within), rect_intersection(now.clip, within));
}

static bool anything_moves_over(const Scroll *scroll, const Item *cover, Rect bar, int moment) {
    Point at = scroll->scrolls[moment];
    ItemCursor cursor = display_unordered_cursor(scroll->list, cover, rect_moved(bar, at.x, at.y), at);
    PlaneId known_still = cover->plane;
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (item->kind >= ITEM_LINK || item->plane == known_still)
            continue;
        if (!stands_still(scroll, item->plane, bar) || item->kind == ITEM_BACKDROP_FILTER)
            return true;
        known_still = item->plane;
    }
    return false;
}

static StillBar bar_of(const DisplayList *list, const Item *item, PlaneView view) {
    Rounded shape = opaque_shape(list, item);
    StillBar bar = {.rect = seen_part(rect_intersection(item->bounds, shape.rect), view)};
    for (int i = 0; i < 4; i++) {
        Size size = shape.radii[i];
        bar.corners[i] = seen_part(
            (Rect){i == 1 || i == 2 ? rect_right(shape.rect) - size.width : shape.rect.x,
                   i >= 2 ? rect_bottom(shape.rect) - size.height : shape.rect.y, size.width, size.height},
            view);
    }
    return bar;
}

StillBar cover_find_still_bar(const DisplayList *list, Rect viewport, Point before, Point now) {
    const Scroll scroll = {list, {before, now}};
    /* A smaller one is painted again sooner than the pixels are moved around it. */
    int64_t least = rect_area(viewport) / 64;
    const Item *cover = NULL;
    StillBar largest = {0};
    ItemCursor cursor = display_unscrolled_cursor(list, rect_moved(viewport, now.x, now.y), now);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (!item->plane || item->kind != ITEM_BOX || rect_area(item->bounds) < least)
            continue;
        StillBar bar = bar_of(list, item, on_screen(&scroll, item->plane, 1));
        Rect rect = bar.rect = rect_intersection(viewport, bar.rect);
        if (rect_area(rect) >= least && rect_area(rect) > rect_area(largest.rect) &&
            stands_still(&scroll, item->plane, rect)) {
            cover = item;
            largest = bar;
        }
    }
    return cover && !anything_moves_over(&scroll, cover, largest.rect, 0) &&
                   !anything_moves_over(&scroll, cover, largest.rect, 1)
               ? largest
               : (StillBar){0};
}
