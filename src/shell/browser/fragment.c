#include "shell/browser/fragment.h"

#include "document/page/scrolls.h"
#include "engine/layout/layout.h"
#include "engine/style/states.h"
#include "shell/search/results.h"

/* The element is also brought out of any closed <details>. */
static void set_target(Stage *stage, NodeId target) {
    Marks *marks = page_marks(stage->view.page);
    Attention attention = marks->now;
    attention.target = target;
    marks_attend(marks, attention);
    state_reveal(marks, target);
    stage_apply_changes(stage);
}

/* Scrolls the areas around the element, and returns where the page must scroll to for it to be at the top. */
static int reveal(View *view, NodeId element) {
    Page *page = view->page;
    const Box *box = layout_box_near(&page->layout, element);
    if (!box || !page->list.planes.count)
        return 0;
    PlaneId id = plane_of_box(&page->layout, box);
    if (scrolls_reveal(page, id, area_snapped(box->area), REVEAL_AT_TOP))
        view_invalidate(view);
    Point scroll = view->wanted.scroll;
    if (plane_at(&page->list.planes, id)->is_fixed || tree_node(&page->tree, element)->frame)
        return scroll.y;
    return length_round(box->area.y) + display_plane_view(&page->list, id, scroll).offset.y;
}

void fragment_show_in_frame(Stage *stage, NodeId element) {
    set_target(stage, element);
    reveal(&stage->view, element);
}

void fragment_aim(Stage *stage) {
    Page *page = stage->view.page;
    stage_finish_layout(stage);
    if (page->is_ready)
        set_target(stage, layout_find_target(&page->layout, NODE_ROOT, page_anchor(page)));
}

static void go_to_hit(View *view, Slice query) {
    int top = 0;
    view->wanted.highlight = search_page_find_hit(view->page, query, &top);
    view_scroll_to(view, (Point){0, top - view->page->setup.viewport.height / 3});
}

void fragment_go(Stage *stage) {
    View *view = &stage->view;
    Slice fragment = slice_of(view->page->location.fragment);
    if (!view->page->is_ready || location_is_search(&view->page->location))
        return;
    stage_finish_layout(stage);
    view->wanted.highlight = (Slice){0};
    size_t hit = slice_find(fragment, SLICE(SEARCH_HIT_PREFIX));
    if (hit < fragment.length && !page_viewer(view->page)->is_pixels) {
        go_to_hit(view, slice_skip(fragment, hit + strlen(SEARCH_HIT_PREFIX)));
        return;
    }
    fragment_aim(stage);
    NodeId target = page_marks(view->page)->now.target;
    if (target)
        view_scroll_to(view, (Point){0, reveal(view, target)});
    else if (!fragment.length || slice_is(fragment, "top"))
        view_scroll_to(view, (Point){0});
}
