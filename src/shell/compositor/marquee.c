#include "shell/compositor/marquee.h"

#include "engine/layout/drawings/drawing_outline.h"

#include <math.h>

/* In pixels a millisecond, with the defaults and the least delay of HTML, 16.3.1. */
static double speed_of(const Page *page, NodeId element) {
    double delay = drawing_number(&page->tree, element, "scrolldelay", 85);
    bool is_true = drawing_attribute(&page->tree, element, "truespeed").data;
    return fmax(0, fmin(1e4, drawing_number(&page->tree, element, "scrollamount", 6))) * page->setup.zoom /
           fmax(is_true ? 1 : 60, delay);
}

/* Its scroll position along its own axis. `is_moving` is cleared once it has stopped for good. */
static int position_at(const Page *page, NodeId element, int room, int content, double time,
                       bool *is_moving) {
    enum { SLIDE, ALTERNATE };
    int behavior = slice_word_index(drawing_attribute(&page->tree, element, "behavior"), "slide alternate");
    bool goes_back =
        slice_word_index(drawing_attribute(&page->tree, element, "direction"), "right down") >= 0;
    double loops = drawing_number(&page->tree, element, "loop", behavior == SLIDE ? 1 : -1);
    double from = goes_back ? content : -room, to = goes_back ? -room : content;
    if (behavior >= SLIDE)
        to = goes_back ? content - room : 0;
    if (behavior == ALTERNATE)
        from = goes_back ? 0 : content - room;
    double rounds = time * speed_of(page, element) / fmax(1, fabs(to - from));
    *is_moving = speed_of(page, element) > 0 && (loops <= 0 || rounds < loops);
    if (loops > 0)
        rounds = fmin(rounds, loops - 1e-9);
    double share = behavior == ALTERNATE ? 1 - fabs(1 - fmod(rounds, 2)) : fmod(rounds, 1);
    return (int)lround(from + (to - from) * share);
}

/* A scroller's content is at least its own size, so this goes by what is in it. */
static Size content_size(const Layout *layout, const Box *box, const Plane *plane) {
    Rect all = {plane->clip.x, plane->clip.y, 1, 1};
    FOR_EACH_CHILD(layout, child, box)
        all = rect_union(all, area_snapped(child->area));
    return (Size){all.width, all.height};
}

bool marquee_advance(View *view) {
    Page *page = view->page;
    const DisplayList *list = &page->list;
    bool has_any = false;
    for (PlaneId id = 1; id < list->planes.count; id++) {
        Plane *plane = plane_at(&list->planes, id);
        if (!plane->is_marquee)
            continue;
        if (page->engine->options.is_in_step)
            page->motion.marquees_started_at = view_start_by_clock(view) + 1;
        else if (!page->motion.marquees_started_at)
            page->motion.marquees_started_at = view->all->loop->now + 1;
        const Box *box = layout_box(&page->layout, plane->box);
        Size content = content_size(&page->layout, box, plane);
        bool is_upright =
                 slice_word_index(drawing_attribute(&page->tree, box->node, "direction"), "up down") >= 0,
             is_moving;
        int position =
            position_at(page, box->node, is_upright ? plane->clip.height : plane->clip.width,
                        is_upright ? content.height : content.width,
                        (double)(view->all->loop->now + 1 - page->motion.marquees_started_at), &is_moving);
        Point scroll = is_upright ? (Point){0, position} : (Point){position, 0};
        Rect place = display_item_place(list, &(Item){.bounds = plane->clip, .plane = plane->parent},
                                        view->wanted.scroll);
        if (scroll.x != plane->scroll.x || scroll.y != plane->scroll.y)
            view_note_motion(view, place);
        plane->scroll = scroll;
        has_any |= is_moving && rect_overlaps(place, view_visible_rect(view));
    }
    return has_any;
}
