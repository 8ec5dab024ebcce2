/* The positions of a page's inner scrolling areas, which outlast its layouts. */
#include "browser/page.h"

static KeptScroll *find_kept(Page *page, uint64_t key) {
    for (size_t i = 0; i < page->kept_count && i < COUNT_OF(page->kept); i++)
        if (page->kept[i].key == key)
            return &page->kept[i];
    return NULL;
}

bool page_scroll_plane(Page *page, PlaneId id, Point scroll) {
    Plane *plane = plane_at(&page->list.planes, id);
    if (!plane_scroll_to(plane, scroll))
        return false;
    uint64_t key = page_scroller_key(page, plane);
    KeptScroll *kept = find_kept(page, key);
    *(kept ? kept : &page->kept[page->kept_count++ % COUNT_OF(page->kept)]) =
        (KeptScroll){key, plane->scroll};
    return true;
}

/* How far a window must move to show the span. */
static int distance_to(int start, int size, int window_start, int window_size) {
    return int_min(start - window_start, int_max(0, start + size - window_start - window_size));
}

bool page_reveal(Page *page, PlaneId id, Rect rect, RevealPlace place) {
    bool has_moved = false;
    for (const Plane *plane; id; id = plane->parent) {
        plane = plane_at(&page->list.planes, id);
        if (plane->kind != PLANE_SCROLLER)
            continue;
        Rect window = rect_moved(plane->clip, plane->scroll.x, plane->scroll.y);
        int down = place == REVEAL_AT_TOP ? rect.y - window.y
                                          : distance_to(rect.y, rect.height, window.y, window.height);
        has_moved |= page_scroll_plane(
            page, id,
            (Point){plane->scroll.x + distance_to(rect.x, rect.width, window.x, window.width),
                    plane->scroll.y + down});
        rect = rect_moved(rect, -plane->scroll.x, -plane->scroll.y);
        if (place == REVEAL_AT_TOP && layout_box(&page->layout, plane->box)->flags & BOX_IS_FRAME)
            break;
    }
    return has_moved;
}

void page_restore_scrolls(Page *page) {
    const Layout *layout = &page->layout;
    for (PlaneId id = 1; (page->kept_count || layout->has_frames) && id < page->list.planes.count; id++) {
        Plane *plane = plane_at(&page->list.planes, id);
        if (plane->kind != PLANE_SCROLLER)
            continue;
        const KeptScroll *kept = find_kept(page, page_scroller_key(page, plane));
        const Frame *frame = page_frame_in(page, layout_box(layout, plane->box)->node);
        NodeId target = !kept && frame ? layout_find_target(layout, frame->document,
                                                            names_text(&page->tree.names, frame->fragment))
                                       : 0;
        const Box *box = target ? layout_box_near(layout, target) : NULL;
        if (kept)
            plane_scroll_to(plane, kept->scroll);
        else if (box)
            page_reveal(page, plane_of_box(layout, box), area_snapped(box->area), REVEAL_AT_TOP);
    }
}
