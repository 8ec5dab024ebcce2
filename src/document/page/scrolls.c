#include "document/page/scrolls.h"

#include "document/page/frames.h"
#include "engine/layout/layout.h"
#include "engine/scene/snapping.h"

/* A frame that shows another document is another area. */
static uint64_t key_of_area(Page *page, const Plane *plane) {
    NodeId node = layout_box(&page->layout, plane->box)->node;
    const Frame *frame = frames_find(page, node);
    uint64_t key = frames_key_of(page, node);
    if (!frame)
        return key;
    const Names *names = &page->tree.names;
    return hash_mix(hash_mix(key, slice_hash(names_text(names, frame->url))),
                    slice_hash(names_text(names, frame->fragment)));
}

bool scrolls_move(Page *page, PlaneId id, Point scroll) {
    Plane *plane = plane_at(&page->list.planes, id);
    if (!plane_scroll_to(plane, scroll))
        return false;
    if (page->visitor)
        changes_keep_scroll(&page->visitor->changes, key_of_area(page, plane), plane->scroll,
                            page->setup.zoom);
    return true;
}

/* How far a window must move to show the span. */
static int distance_to(int start, int size, int window_start, int window_size) {
    return int_min(start - window_start, int_max(0, start + size - window_start - window_size));
}

bool scrolls_reveal(Page *page, PlaneId id, Rect rect, RevealPlace place) {
    bool has_moved = false;
    for (const Plane *plane; id; id = plane->parent) {
        plane = plane_at(&page->list.planes, id);
        if (plane->kind != PLANE_SCROLLER)
            continue;
        Rect window = rect_moved(plane->clip, plane->scroll.x, plane->scroll.y);
        int down = place == REVEAL_AT_TOP ? rect.y - window.y
                                          : distance_to(rect.y, rect.height, window.y, window.height);
        has_moved |=
            scrolls_move(page, id,
                         (Point){plane->scroll.x + distance_to(rect.x, rect.width, window.x, window.width),
                                 plane->scroll.y + down});
        rect = rect_moved(rect, -plane->scroll.x, -plane->scroll.y);
        if (place == REVEAL_AT_TOP && layout_box(&page->layout, plane->box)->flags & BOX_IS_FRAME)
            break;
    }
    return has_moved;
}

static void reveal_fragment(Page *page, const Frame *frame) {
    const Layout *layout = &page->layout;
    NodeId target =
        layout_find_target(layout, frame->document, names_text(&page->tree.names, frame->fragment));
    const Box *box = target ? layout_box_near(layout, target) : NULL;
    if (box)
        scrolls_reveal(page, plane_of_box(layout, box), area_snapped(box->area), REVEAL_AT_TOP);
}

void scrolls_restore(Page *page) {
    for (PlaneId id = 1; id < page->list.planes.count; id++) {
        Plane *plane = plane_at(&page->list.planes, id);
        if (plane->kind != PLANE_SCROLLER)
            continue;
        if (snapping_applies(&page->list, id))
            plane_scroll_to(plane, snapping_choose(&page->list, id, plane->scroll, plane->scroll));
        if (!(page->visitor && page->visitor->changes.scroll_count) && !page->layout.has_frames)
            continue;
        Point kept;
        const Frame *frame = frames_find(page, layout_box(&page->layout, plane->box)->node);
        if (page->visitor &&
            changes_find_scroll(&page->visitor->changes, key_of_area(page, plane), page->setup.zoom, &kept))
            plane_scroll_to(plane, kept);
        else if (frame)
            reveal_fragment(page, frame);
    }
}
