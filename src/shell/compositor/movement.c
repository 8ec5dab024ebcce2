#include "shell/compositor/movement.h"

#include "document/page/pipeline.h"
#include "shell/compositor/marquee.h"

#include <math.h>

static const Effect *effect_of(const DisplayList *list, BoxId box) {
    for (EffectId id = 1; id < list->effects.count; id++)
        if (display_effect(list, id)->box == box)
            return display_effect(list, id);
    return NULL;
}

/* Where on the page all of it is seen. */
static Rect place_of(const DisplayList *list, const Effect *effect, Point scroll) {
    Rect all = {0};
    for (uint32_t i = effect->first; i < effect->end; i++)
        all = rect_union(all, display_item_place(list, display_item(list, i), scroll));
    return all;
}

/* Where it is at rest or, if it moves inside something that clips it, anywhere in that. */
static bool may_be_seen(const View *view, const Box *box) {
    const DisplayList *list = &view->page->list;
    PlaneId id = plane_of_box(list->layout, box);
    const Plane *plane = plane_at(&list->planes, id);
    Rect reach = rect_grown(area_snapped(box->area), 1);
    if (plane->transform && plane->transform->moves) {
        id = plane->parent;
        Rect clip = display_plane_view(list, id, view->wanted.scroll).clip;
        reach = clip.height < 2 * view->page->setup.viewport.height
                    ? EVERYWHERE
                    : (Rect){EVERYWHERE.x, reach.y, EVERYWHERE.width, reach.height};
    }
    return rect_overlaps(
        view_visible_rect(view),
        display_item_place(list, &(Item){.bounds = reach, .plane = id}, view->wanted.scroll));
}

/* In step, an animation counts from when its slide came, however late this screen has joined. One that ends
 * and is set off later, as by a touch, runs from then. */
static void keep_step(const View *view, AnimatedBox *animated) {
    const Page *page = view->page;
    bool is_first_frame = page->visitor && view->moved_in_visit != page->visitor->visit;
    for (Timeline *timeline = animated->animations; timeline < animated->animations + LIMIT_BOX_ANIMATIONS;
         timeline++)
        if (timeline->name && !timeline->is_paused && (is_first_frame || isinf(timeline->count)))
            timeline->started_at = (double)view_start_by_clock(view);
}

/* Returns whether the page must be laid out again. */
static bool advance(View *view, AnimatedBox *animated, double *next) {
    Page *page = view->page;
    const DisplayList *list = &page->list;
    const Box *box = layout_box(&page->layout, animated->box);
    const Effect *effect = effect_of(list, animated->box);
    const Plane *plane = plane_at(&list->planes, plane_of_box(&page->layout, box));
    if (page->engine->options.is_in_step)
        keep_step(view, animated);
    MotionChange change = motion_move(&page->layout, animated, (double)view->all->loop->now);
    bool is_seen = may_be_seen(view, box);
    if (change && effect) {
        /* A scroll in the same frame may or may not have taken its old pixels along. */
        view_note_motion(view, place_of(list, effect, view->shown.scroll));
        view_note_motion(view, place_of(list, effect, view->wanted.scroll));
        if (plane->transform)
            plane_update_transform(&page->layout, plane);
        Rect place = place_of(list, effect, view->wanted.scroll);
        view_note_motion(view, place);
        is_seen |= rect_overlaps(view_visible_rect(view), place);
    }
    if (change == CHANGE_PAINT)
        marks_note_repaint(page_marks(page), box->node);
    if (is_seen)
        *next = fmin(*next, motion_next_change(animated));
    return change == CHANGE_LAYOUT;
}

int64_t movement_advance(View *view) {
    Page *page = view->page;
    double next = INFINITY;
    bool needs_layout = false;
    if (!page->is_ready || !page->rules.device.moves || !page->list.planes.count)
        return NEVER;
    for (AnimatedBox *animated = page->motion.first; animated; animated = animated->next)
        needs_layout |= animated->box && advance(view, animated, &next);
    view->moved_in_visit = page->visitor ? page->visitor->visit : 0;
    /* The same boxes come of it, so a finger on one of them need not know. */
    if (needs_layout) {
        page_lay_out(page, EXTENT_WHOLE);
        view->wanted.highlight = (Slice){0};
        view_scroll_to(view, view->wanted.scroll);
        view_invalidate(view);
    }
    if (marquee_advance(view))
        next = 0;
    return isfinite(next) ? (int64_t)fmax((double)view->all->loop->now + FRAME_TIME, ceil(next)) : NEVER;
}
