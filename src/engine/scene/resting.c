#include "engine/scene/resting.h"

#include "engine/scene/item_cursor.h"

#include "engine/layout/motion.h"

#include <math.h>

enum { TRIES = 400 };

static void move_to(Layout *layout, const DisplayList *list, AnimatedBox *animated, double time) {
    const Plane *plane = plane_at(&list->planes, plane_of_box(layout, layout_box(layout, animated->box)));
    for (size_t i = 0; i < LIMIT_BOX_ANIMATIONS; i++)
        animated->animations[i].started_at = 0;
    motion_move(layout, animated, time);
    if (plane->transform)
        plane_update_transform(layout, plane);
}

static Rect seen_part(const DisplayList *list, const Box *box, Rect rect) {
    PlaneId plane = plane_of_box(list->layout, box);
    Rect seen = display_item_place(list, &(Item){.bounds = rect, .plane = plane}, (Point){0});
    return rect_intersection(seen, (Rect){0, 0, list->layout->viewport.width, LIMIT_PAGE_PIXELS});
}

/* How much of it shows, which counts for much less unless that has its start. */
static double legibility(const DisplayList *list, const Box *box) {
    const Style *style = box_style(list->layout, box);
    Rect content = area_snapped(box_has_metrics(box) ? box_content_area(box) : box->area);
    Rect seen = seen_part(list, box, content);
    Rect start =
        seen_part(list, box, (Rect){style->is_rtl ? rect_right(content) - 1 : content.x, content.y, 1, 1});
    double share =
        fmin(1, (double)seen.width * seen.height / fmax(1, (double)content.width * content.height));
    return share * style->opacity * (rect_is_empty(start) ? 0.1 : 1);
}

/* NAN if it is nearly as good as it stands. */
static double best_time(Layout *layout, const DisplayList *list, AnimatedBox *animated) {
    const Box *box = layout_box(layout, animated->box);
    double span = 0, time = NAN;
    move_to(layout, list, animated, NAN);
    double best = 1.5 * legibility(list, box);
    for (const Timeline *timeline = animated->animations;
         timeline < animated->animations + LIMIT_BOX_ANIMATIONS; timeline++)
        span = timeline->name ? fmax(span, fmax(0, timeline->delay) + timeline->duration) : span;
    for (int i = 0; i < TRIES; i++) {
        move_to(layout, list, animated, span * i / TRIES);
        double own = legibility(list, box);
        if (own > best)
            time = animated->now;
        best = fmax(best, own);
    }
    return time;
}

static bool only_moves_a_layer(Layout *layout, const AnimatedBox *animated) {
    return animated->box && box_style(layout, layout_box(layout, animated->box))->moves;
}

/* Banners that take turns in one place rest at one time, which is the first's. Animated boxes run from last
 * to first.
 */
void resting_choose(Layout *layout, const DisplayList *list) {
    for (AnimatedBox *animated = layout->motion->first, *leader; animated && list->planes.count;
         animated = leader->next) {
        leader = animated;
        if (!only_moves_a_layer(layout, animated))
            continue;
        BoxId parent = layout_box(layout, animated->box)->parent;
        while (leader->next && only_moves_a_layer(layout, leader->next) &&
               layout_box(layout, leader->next->box)->parent == parent)
            leader = leader->next;
        double time = best_time(layout, list, leader);
        for (AnimatedBox *follower = animated; follower != leader->next; follower = follower->next)
            move_to(layout, list, follower, time);
    }
}
