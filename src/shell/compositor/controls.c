#include "shell/compositor/controls.h"

#include "shell/compositor/link_walk.h"

LinkId control_link(const Layout *layout, NodeId control) {
    for (LinkId id = 1; id < layout->links.count; id++)
        if (layout_link(layout, id)->node == control)
            return id;
    return 0;
}

const Box *control_box(const Layout *layout, NodeId control) {
    LinkId link = control_link(layout, control);
    const Box *box = link ? layout_box(layout, layout_link(layout, link)->box) : NULL;
    return box && box_holds_lines(box) ? box : NULL;
}

Rect control_place(const View *view, NodeId control) {
    const DisplayList *list = &view->page->list;
    LinkId link = control_link(&view->page->layout, control);
    for (uint32_t i = 0; link && i < list->items.count; i++)
        if (display_item(list, i)->kind == ITEM_LINK && display_item(list, i)->detail == link)
            return display_item_place(list, display_item(list, i), view->wanted.scroll);
    return (Rect){0};
}

/* If the keys would hide it, the page moves no more than it must, since a bar may stick to the top. */
bool control_reveal(View *view, NodeId control) {
    enum { MARGIN = 8 };
    Rect place = control_place(view, control), visible = view_visible_rect(view);
    int hidden = int_min(rect_bottom(place) + MARGIN - rect_bottom(visible), place.y - visible.y);
    if (hidden > 0)
        view_scroll_to(view, (Point){visible.x, visible.y + hidden});
    return link_walk_reveal(view, control_link(&view->page->layout, control), &(Point){0});
}

/* Its place in the order of Tab, where those with a tabindex come first; 0 if it has none. */
static uint64_t tab_rank(const Page *page, NodeId node) {
    int index = 0;
    slice_to_integer(slice_trim(field_attribute(&page->tree, node, "tabindex")), -INT32_MAX, INT32_MAX,
                     &index);
    return index < 0 ? 0 : (uint64_t)(index ? index : INT32_MAX) << 32 | node;
}

NodeId control_after(const Page *page, NodeId from, const char *attribute) {
    uint64_t after = from ? tab_rank(page, from) : 0, best = UINT64_MAX;
    for (LinkId id = 1; id < page->layout.links.count; id++) {
        const Link *link = layout_link(&page->layout, id);
        bool counts = link->kind == LINK_CONTROL && field_type(&page->tree, link->node) != FIELD_NONE &&
                      (!attribute || field_attribute(&page->tree, link->node, attribute).data);
        uint64_t rank = counts ? tab_rank(page, link->node) : 0;
        if (rank > after && rank < best)
            best = rank;
    }
    return best == UINT64_MAX ? 0 : (NodeId)best;
}
