/* A touch is a press until it has moved far enough. `decide` then says once what it is, and `finish` what
 * it has come to when the finger lifts. */
#include "shell/compositor/gestures.h"

#include "engine/scene/hit_test.h"
#include "shell/compositor/indicator.h"
#include "shell/compositor/scrolling.h"

#include <math.h>
#include <stdlib.h>

/* A fling has the finger's speed over this long, in milliseconds. */
enum { SPEED_WINDOW = 100 };

void gestures_start(Gestures *gestures, View *view) {
    gestures->view = gestures->touch.view = view;
    fling_start(&gestures->fling, view->all->loop);
}

void gestures_cancel(Gestures *gestures) {
    if (gestures->touch.view != gestures->view)
        view_press(gestures->touch.view, 0, 0);
    view_press(gestures->view, 0, 0);
    gestures->touch.view = gestures->view;
    fling_stop(&gestures->fling);
    if (gestures_finger_is_down(gestures))
        gestures->touch.state = TOUCH_SPENT;
}

void gestures_forget(Gestures *gestures, const View *view) {
    if (gestures->touch.view == view || view_root(gestures->touch.view) == view)
        gestures_cancel(gestures);
}

static NodeId element_of_plane(const Page *page, PlaneId plane) {
    return plane ? layout_box(&page->layout, plane_at(&page->list.planes, plane)->box)->node : 0;
}

static PlaneId scroller_of_element(const Page *page, NodeId element) {
    for (PlaneId id = 1; id < page->list.planes.count; id++)
        if (plane_at(&page->list.planes, id)->kind == PLANE_SCROLLER && element_of_plane(page, id) == element)
            return id;
    return 0;
}

GestureAnchors gestures_anchors(const Gestures *gestures, const View *view) {
    const Touch *touch = &gestures->touch;
    const Fling *fling = &gestures->fling;
    return (GestureAnchors){
        touch->view == view && touch->state == TOUCH_SCROLLS ? element_of_plane(view->page, touch->plane) : 0,
        fling->view == view && fling_is_moving(fling) ? element_of_plane(view->page, fling->plane) : 0};
}

void gestures_find_anchors(Gestures *gestures, const View *view, GestureAnchors anchors) {
    Touch *touch = &gestures->touch;
    bool is_lost = touch->view == view && touch->state == TOUCH_DRAGS_SLIDER &&
                   recording_grip_at(view, view_page_point(view, touch->start)).player != touch->grip.player;
    if (anchors.touched)
        is_lost |= !(touch->plane = scroller_of_element(view->page, anchors.touched));
    if (anchors.flung)
        is_lost |= !(gestures->fling.plane = scroller_of_element(view->page, anchors.flung));
    if (is_lost)
        gestures_cancel(gestures);
}

static int finger_of(const View *view) {
    return view->all->finger;
}

static Point on_page_of(const View *view, Point upright) {
    Point corner = view_corner(view);
    return view_page_point(view, (Point){upright.x - corner.x, upright.y - corner.y});
}

/* It is thin, so a touch close by counts. */
static bool is_on_indicator(const View *view, Point point) {
    Rect rect = indicator_rect(view);
    return view->wanted.indicator_opacity && !rect_is_empty(rect) &&
           rect_contains(rect_grown(rect, finger_of(view) / 4), point);
}

/* The indicator stays under the finger, so the page goes the other way and much faster. */
static void drag_indicator(View *view, const Touch *touch, int moved) {
    Size viewport = view_viewport(view);
    Rect rect = indicator_rect(view);
    int track = int_max(1, viewport.height - rect.width - rect.height);
    int64_t distance = (int64_t)moved * (view->page->list.size.height - viewport.height) / track;
    int y = (int)time_later(0, time_earlier(view->page->list.size.height, touch->start_scroll.y + distance));
    view_scroll_to(view, (Point){view->wanted.scroll.x, y});
    indicator_flash(view);
}

static double spread_of(const Touch *touch) {
    return fmax(1, hypot(touch->points[0].x - touch->points[1].x, touch->points[0].y - touch->points[1].y));
}

static const TrailPoint *trail_at(const Touch *touch, size_t index) {
    return &touch->trail[index % COUNT_OF(touch->trail)];
}

static void note_position(Touch *touch, Point point, int64_t now) {
    touch->points[0] = point;
    touch->trail[touch->trail_count++ % COUNT_OF(touch->trail)] = (TrailPoint){point, now};
}

static PlaneId plane_under(const View *view, Point point) {
    const Item *item = hit_test_item(&view->page->list, on_page_of(view, point), view->wanted.scroll);
    const Box *box = item ? layout_box(&view->page->layout, item->box) : NULL;
    if (!box)
        return 0;
    return box_has_metrics(box) ? box->metrics->inner_plane : item->plane;
}

static LinkId link_under(const View *view, Point upright) {
    return hit_test(&view->page->list, on_page_of(view, upright), view->wanted.scroll, 0);
}

/* The innermost zone there, or else the view itself. */
static View *innermost_at(View *view, Point upright) {
    for (View *zone; (zone = view_zone_at(view, on_page_of(view, upright)));)
        view = zone;
    return view;
}

static void press(View *view, Point on_page) {
    const Page *page = view->page;
    const Item *item = hit_test_item(&page->list, on_page, view->wanted.scroll);
    LinkId link = hit_test(&page->list, on_page, view->wanted.scroll, finger_of(view) / 2);
    BoxId touched = item ? item->box : 0;
    const Box *box = layout_box(&page->layout, touched);
    /* A near miss presses the link, and not what lies beside it. */
    if (link && (!box || box->link != link))
        touched = layout_link(&page->layout, link)->box;
    view_press(view, link, touched);
}

static void begin(Gestures *gestures, int64_t finger, Point point) {
    View *view = gestures->view;
    Touch *touch = &gestures->touch;
    /* A touch that stops a fling means only that, unless the page was nearly at rest. */
    bool stops_fling = fling_is_fast(&gestures->fling);
    gestures_cancel(gestures);
    *touch = (Touch){.state = TOUCH_UNDECIDED, .fingers = {finger}, .start = point, .view = view};
    View *above = views_at(view->all, point);
    note_position(touch, point, view->all->loop->now);
    touch->is_on_indicator = is_on_indicator(view, point);
    if (above && above != view) {
        LinkId link = link_under(above, point);
        touch->state = TOUCH_BUTTON;
        touch->view = above;
        view_press(above, link, link ? layout_link(&above->page->layout, link)->box : 0);
    } else if (stops_fling && touch->is_on_indicator) {
        touch->state = TOUCH_DRAGS_INDICATOR;
        touch->start_scroll = view->wanted.scroll;
    } else if (stops_fling) {
        touch->state = TOUCH_SCROLLS;
        touch->plane = gestures->fling.plane;
        touch->view = gestures->fling.view;
        touch->start_scroll = scrolling_position(touch->view, touch->plane);
        touch->pans = true;
    } else {
        touch->view = innermost_at(view, point);
        press(touch->view, on_page_of(touch->view, point));
    }
}

static bool is_from_edge(const View *view, const Touch *touch) {
    return touch->start.x < finger_of(view) * 2 / 3 && touch->points[0].x > touch->start.x;
}

static PlaneId scroller_under(const View *view, Point upright, Point direction) {
    return plane_find_scroller(&view->page->list.planes, &view->page->layout, plane_under(view, upright),
                               direction);
}

/* A zone scrolls if its document can go that way, and else what lies around it does. */
static void choose_scroller(Touch *touch, View *page, Point direction) {
    for (View *view = touch->view; view; view = view_host(view)) {
        Point scroll = view->wanted.scroll;
        touch->view = view;
        touch->plane = scroller_under(view, touch->start, direction);
        bool can_move =
            view != page && view_scroll_to(view, (Point){scroll.x + direction.x, scroll.y + direction.y});
        view->wanted.scroll = scroll;
        if (touch->plane || can_move)
            break;
    }
    touch->start_scroll = scrolling_position(touch->view, touch->plane);
}

static void decide(Gestures *gestures, Point moved) {
    View *view = gestures->view;
    Touch *touch = &gestures->touch;
    const Page *page = view->page;
    bool is_sideways = abs(moved.x) > abs(moved.y);
    bool has_neighbours = gestures->swipes_anywhere || page_is_picture(page) || page_viewing(page)->turns;
    bool may_swipe = page->setup.look.scale == 0 &&
                     (is_from_edge(view, touch) ||
                      (has_neighbours && page->list.size.width <= page->setup.viewport.width));
    Point direction = is_sideways ? (Point){-moved.x, 0} : (Point){0, -moved.y};
    view_press(touch->view, 0, 0);
    if (touch->is_on_indicator && !is_sideways) {
        touch->state = TOUCH_DRAGS_INDICATOR;
        touch->start_scroll = view->wanted.scroll;
        return;
    }
    touch->grip = recording_grip_at(view, view_page_point(view, touch->start));
    if (is_sideways && recording_grip_slides(&touch->grip)) {
        touch->state = TOUCH_DRAGS_SLIDER;
        return;
    }
    choose_scroller(touch, view, direction);
    touch->state =
        is_sideways && may_swipe && !touch->plane && touch->view == view ? TOUCH_SWIPES : TOUCH_SCROLLS;
    /* A drag that starts out nearly vertical stays so, but for one on a picture. */
    touch->pans = 2 * abs(moved.x) > abs(moved.y) || page_is_picture(page) || page->setup.look.scale > 0;
}

static void move(Gestures *gestures, Point point) {
    View *view = gestures->view;
    Touch *touch = &gestures->touch;
    Point moved = {point.x - touch->start.x, point.y - touch->start.y};
    note_position(touch, point, view->all->loop->now);
    if (touch->state == TOUCH_BUTTON && link_under(touch->view, point) != touch->view->wanted.pressed)
        gestures_cancel(gestures);
    if (touch->state == TOUCH_UNDECIDED && hypot(moved.x, moved.y) > finger_of(view) / 4.0)
        decide(gestures, moved);
    if (touch->state == TOUCH_DRAGS_INDICATOR)
        drag_indicator(view, touch, moved.y);
    if (touch->state == TOUCH_DRAGS_SLIDER)
        recording_touch(view, &touch->grip, view_page_point(view, point));
    if (touch->state != TOUCH_SCROLLS)
        return;
    Point scroll = scrolling_position(touch->view, touch->plane);
    Point by = {touch->start_scroll.x - moved.x - scroll.x, touch->start_scroll.y - moved.y - scroll.y};
    if (!touch->pans)
        by.x = 0;
    scrolling_move_plane(touch->view, touch->plane, by);
}

static void throw_page(Gestures *gestures) {
    const Touch *touch = &gestures->touch;
    int64_t now = gestures->view->all->loop->now;
    size_t oldest = touch->trail_count - 1;
    while (oldest > 0 && touch->trail_count - oldest < COUNT_OF(touch->trail) &&
           now - trail_at(touch, oldest - 1)->time <= SPEED_WINDOW)
        oldest--;
    TrailPoint from = *trail_at(touch, oldest);
    double time = (double)(now - from.time);
    if (time < FRAME_TIME / 2.0)
        time = INFINITY;
    Velocity speed = {(from.point.x - touch->points[0].x) / time, (from.point.y - touch->points[0].y) / time};
    if (!touch->pans)
        speed.x = 0;
    fling_throw(&gestures->fling, touch->view, touch->plane, speed);
}

static Gesture pinch_of(const Touch *touch, Gesture gesture) {
    gesture.factor = (float)(spread_of(touch) / touch->start_spread);
    gesture.middle =
        (Point){(touch->points[0].x + touch->points[1].x) / 2, (touch->points[0].y + touch->points[1].y) / 2};
    return gesture;
}

static Gesture finish(Gestures *gestures) {
    View *view = gestures->view;
    Touch *touch = &gestures->touch;
    TouchState state = touch->state;
    int distance = touch->points[0].x - touch->start.x;
    touch->state = TOUCH_NONE;
    LinkId link = view_press(touch->view, 0, 0);
    if (state == TOUCH_UNDECIDED || (state == TOUCH_BUTTON && link))
        return (Gesture){GESTURE_TAP, touch->view, link, .point = on_page_of(touch->view, touch->start)};
    if (state == TOUCH_SWIPES && abs(distance) >= 2 * finger_of(view))
        return (Gesture){GESTURE_SWIPE, .direction = distance > 0 ? -1 : 1,
                         .is_from_edge = is_from_edge(view, touch)};
    if (state == TOUCH_PINCHES)
        return pinch_of(touch, (Gesture){.kind = GESTURE_PINCH_ENDS});
    if (state == TOUCH_SCROLLS)
        throw_page(gestures);
    return (Gesture){GESTURE_NONE};
}

/* A release can get lost, and the screen must not wait for it for ever. */
static bool is_abandoned(const Touch *touch, int64_t now) {
    enum { LONGEST_STILL_TOUCH = 10000 };
    return touch->state == TOUCH_NONE ||
           now - trail_at(touch, touch->trail_count - 1)->time > LONGEST_STILL_TOUCH;
}

static void begin_pinch(Gestures *gestures, int64_t finger, Point point) {
    Touch *touch = &gestures->touch;
    view_press(touch->view, 0, 0);
    touch->state = TOUCH_PINCHES;
    touch->fingers[1] = finger;
    touch->points[1] = point;
    touch->start_spread = spread_of(touch);
}

Gesture gestures_touch(Gestures *gestures, InputKind kind, int64_t finger, Point point) {
    Touch *touch = &gestures->touch;
    bool is_first = touch->state != TOUCH_NONE && finger == touch->fingers[0];
    bool is_second = touch->state == TOUCH_PINCHES && finger == touch->fingers[1];
    /* A pinch keeps the zoom that it has reached. */
    if (kind == INPUT_CANCEL && is_first && touch->state != TOUCH_PINCHES)
        gestures_cancel(gestures);
    if (kind == INPUT_CANCEL)
        return is_first || is_second ? finish(gestures) : (Gesture){GESTURE_NONE};
    if (kind == INPUT_PRESS && (is_first || is_abandoned(touch, gestures->view->all->loop->now)))
        begin(gestures, finger, point);
    else if (kind == INPUT_PRESS && (touch->state == TOUCH_UNDECIDED || touch->state == TOUCH_SCROLLS))
        begin_pinch(gestures, finger, point);
    else if (is_first)
        move(gestures, point);
    else if (is_second)
        touch->points[1] = point;
    if (kind == INPUT_RELEASE && (is_first || is_second))
        return finish(gestures);
    if (touch->state == TOUCH_PINCHES && (finger == touch->fingers[0] || finger == touch->fingers[1]))
        return pinch_of(
            touch, (Gesture){.kind = is_first || is_second ? GESTURE_PINCH_MOVES : GESTURE_PINCH_BEGINS});
    return (Gesture){GESTURE_NONE};
}
