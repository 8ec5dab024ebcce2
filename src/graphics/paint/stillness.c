#include "graphics/paint/stillness.h"

static bool is_animated(const Layout *layout, BoxId id) {
    const Box *box = layout_box(layout, id);
    while (box && !box_style(layout, box)->is_live)
        box = layout_box(layout, box->parent);
    return box;
}

static bool changes_by_itself(const DisplayList *list, const Item *item) {
    const Layout *layout = list->layout;
    return plane_at(&list->planes, item->plane)->is_in_marquee || is_animated(layout, item->box) ||
           (item->kind == ITEM_PICTURE &&
            tree_html_tag(layout->tree, layout_box(layout, item->box)->node) != NAME_img);
}

bool stillness_may_be_broken(const DisplayList *list, const Item *item) {
    return item->kind == ITEM_BACKDROP_FILTER || changes_by_itself(list, item);
}

bool stillness_holds_behind(const DisplayList *list, const Item *item, Point scroll) {
    if (item_is_unscrolled(list, item) || changes_by_itself(list, item))
        return false;
    PlaneView view = display_plane_view(list, item->plane, scroll);
    if (view.transformed)
        return false;
    ItemCursor cursor = display_cursor_between(
        list, NULL, item, rect_moved(item->bounds, view.offset.x, view.offset.y), scroll);
    for (const Item *behind; (behind = item_cursor_next(&cursor));)
        if (behind->kind < ITEM_LINK &&
            (item_is_unscrolled(list, behind) || stillness_may_be_broken(list, behind)))
            return false;
    return true;
}

static bool is_bare(const Style *style) {
    bool has_border = false;
    for (int side = 0; side < SIDE_COUNT; side++)
        has_border |= style->border_width[side] && color_alpha(style_color(style, style->border_color[side]));
    return !has_border && !style_has_background(style) && !style->box_shadows && !style->widget;
}

bool stillness_hides(const DisplayList *list, const Item *item) {
    const Layout *layout = list->layout;
    if (display_is_faded_out(list, item->effect))
        return true;
    const Style *style = box_style(layout, layout_box(layout, item->box));
    return item->kind == ITEM_BOX && !item->detail && !style->is_live && is_bare(style);
}
