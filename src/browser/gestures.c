/* Touches into taps, drags, flings, swipes and pinches. A touch that has moved is never a tap. */
#include "browser/browser.h"
#include "layout/hit_test.h"

#include <math.h>
#include <stdlib.h>

enum { FRAME_TIME = 16, SPEED_WINDOW = 100, FLING_DECAY_TIME = 325 };
#define SLOWEST_FLING 0.3 /* pixels a millisecond */
#define RESTING_SPEED 0.03
#define FASTEST_FLING 8.0

static int finger_of(const Browser *browser) {
    return chrome_finger(view_size(&browser->view));
}

static Button button_at(const Browser *browser, Point point) {
    int button = 0;
    while (button < BUTTON_COUNT &&
           !rect_contains(chrome_button_rect(view_size(&browser->view), (Button)button), point))
        button++;
    return (Button)button;
}

static Point on_page(const Browser *browser, Point point) {
    return (Point){point.x + browser->view.wanted.scroll.x, point.y + browser->view.wanted.scroll.y};
}

static double spread_of(const Gestures *gestures) {
    return fmax(1, hypot(gestures->points[0].x - gestures->points[1].x,
                         gestures->points[0].y - gestures->points[1].y));
}

void gestures_cancel(Browser *browser) {
    browser_press(browser, 0, 0);
    browser->timers[TIMER_FLING] = NEVER;
    if (browser->gestures.state != TOUCH_NONE)
        browser->gestures.state = TOUCH_SPENT;
}

static void note_position(Browser *browser, Point point) {
    Gestures *gestures = &browser->gestures;
    size_t slot = gestures->trail_count++ % COUNT_OF(gestures->trail);
    gestures->trail[slot].point = gestures->points[0] = point;
    gestures->trail[slot].time = browser->now;
}

static Point scroll_of(const Browser *browser, PlaneId plane) {
    return plane ? plane_at(&browser->page.list.planes, plane)->scroll : browser->view.wanted.scroll;
}

static void press(Browser *browser, Point point) {
    const Layout *layout = &browser->page.layout;
    const Item *item = hit_test_item(&browser->page.list, point, browser->view.wanted.scroll);
    const Box *box = item ? layout_box(layout, item->box) : NULL;
    LinkId link = hit_test(&browser->page.list, point, browser->view.wanted.scroll, finger_of(browser) / 2);
    browser->gestures.plane = !box ? 0 : box_has_metrics(box) ? box->metrics->inner_plane : item->plane;
    browser_press(browser, link,
                  link && (!box || box->link != link) ? layout_link(layout, link)->box
                  : item                              ? item->box
                                                      : 0);
}

static void begin(Browser *browser, int64_t finger, Point point) {
    Gestures *gestures = &browser->gestures;
    /* A touch that stops a fling means only that, unless the page was nearly at rest. */
    bool stops_fling = browser->timers[TIMER_FLING] != NEVER &&
                       hypot(gestures->speed_x, gestures->speed_y) > SLOWEST_FLING / 3;
    PlaneId flung = stops_fling ? gestures->plane : 0;
    gestures_cancel(browser);
    *gestures = (Gestures){.state = stops_fling ? TOUCH_SCROLLS : TOUCH_UNDECIDED,
                           .fingers = {finger},
                           .start = point,
                           .start_scroll = scroll_of(browser, flung),
                           .plane = flung,
                           .pans = stops_fling};
    note_position(browser, point);
    if (point.y >= view_viewport(&browser->view).height) {
        gestures->state = TOUCH_BUTTON;
        gestures->button = button_at(browser, point);
    } else if (!stops_fling) {
        press(browser, on_page(browser, point));
    }
}

static void decide(Browser *browser, int dx, int dy) {
    Gestures *gestures = &browser->gestures;
    bool is_sideways = abs(dx) > abs(dy),
         is_from_edge = gestures->start.x < finger_of(browser) * 2 / 3 && dx > 0;
    bool turns_slides =
        browser->kiosk.playlist.slides.count && browser->page.list.size.width <= browser->page.viewport.width;
    browser_press(browser, 0, 0);
    gestures->plane = plane_find_scroller(&browser->page.list.planes, &browser->page.layout, gestures->plane,
                                          is_sideways ? (Point){-dx, 0} : (Point){0, -dy});
    gestures->start_scroll = scroll_of(browser, gestures->plane);
    gestures->state =
        is_sideways && !gestures->plane && (is_from_edge || turns_slides) ? TOUCH_SWIPES : TOUCH_SCROLLS;
    /* A drag that starts out nearly vertical stays so. */
    gestures->pans = 2 * abs(dx) > abs(dy);
}

static void move(Browser *browser, Point point) {
    Gestures *gestures = &browser->gestures;
    int dx = point.x - gestures->start.x, dy = point.y - gestures->start.y;
    note_position(browser, point);
    if (gestures->state == TOUCH_BUTTON && button_at(browser, point) != gestures->button)
        gestures->state = TOUCH_SPENT;
    if (gestures->state == TOUCH_UNDECIDED && hypot(dx, dy) > finger_of(browser) / 4.0)
        decide(browser, dx, dy);
    if (gestures->state != TOUCH_SCROLLS)
        return;
    Point scroll = scroll_of(browser, gestures->plane);
    browser_scroll_plane(browser, gestures->plane,
                         gestures->pans ? gestures->start_scroll.x - dx - scroll.x : 0,
                         gestures->start_scroll.y - dy - scroll.y);
}

static void start_fling(Browser *browser) {
    Gestures *gestures = &browser->gestures;
    size_t size = COUNT_OF(gestures->trail), oldest = gestures->trail_count - 1;
    while (oldest > 0 && gestures->trail_count - oldest < size &&
           browser->now - gestures->trail[(oldest - 1) % size].time <= SPEED_WINDOW)
        oldest--;
    double time = (double)(browser->now - gestures->trail[oldest % size].time);
    if (time < FRAME_TIME / 2.0)
        return;
    Point from = gestures->trail[oldest % size].point, to = gestures->points[0];
    gestures->speed_x =
        gestures->pans ? fmax(-FASTEST_FLING, fmin(FASTEST_FLING, (from.x - to.x) / time)) : 0;
    gestures->speed_y = fmax(-FASTEST_FLING, fmin(FASTEST_FLING, (from.y - to.y) / time));
    gestures->fling_x = gestures->fling_y = 0;
    gestures->fling_time = browser->now;
    if (hypot(gestures->speed_x, gestures->speed_y) >= SLOWEST_FLING)
        browser_set_timer(browser, TIMER_FLING, FRAME_TIME);
}

/* The speed dies away exponentially, so the distance is the same however slowly frames come. */
void gestures_continue_fling(Browser *browser) {
    Gestures *gestures = &browser->gestures;
    double kept = exp(-(double)(browser->now - gestures->fling_time) / FLING_DECAY_TIME),
           travel = FLING_DECAY_TIME * (1 - kept);
    gestures->fling_time = browser->now;
    gestures->fling_x += gestures->speed_x * travel;
    gestures->fling_y += gestures->speed_y * travel;
    gestures->speed_x *= kept;
    gestures->speed_y *= kept;
    int dx = (int)gestures->fling_x, dy = (int)gestures->fling_y;
    gestures->fling_x -= dx;
    gestures->fling_y -= dy;
    bool is_stuck = (dx || dy) && !browser_scroll_plane(browser, gestures->plane, dx, dy);
    if (!is_stuck && hypot(gestures->speed_x, gestures->speed_y) > RESTING_SPEED)
        browser_set_timer(browser, TIMER_FLING, FRAME_TIME);
}

static void finish_swipe(Browser *browser) {
    const Gestures *gestures = &browser->gestures;
    int distance = gestures->points[0].x - gestures->start.x;
    if (abs(distance) < 2 * finger_of(browser))
        return;
    if (history_can_go(&browser->history, -1) || !browser->kiosk.playlist.slides.count)
        navigation_go(browser, distance > 0 ? -1 : 0);
    else
        kiosk_change_slide(browser, distance > 0 ? -1 : 1);
}

static void finish(Browser *browser) {
    static const Key keys[BUTTON_COUNT] = {KEY_BACK,   KEY_FORWARD,  KEY_START,  KEY_FOLDER,
                                           KEY_SEARCH, KEY_ZOOM_OUT, KEY_ZOOM_IN};
    Gestures *gestures = &browser->gestures;
    LinkId link = browser->view.wanted.pressed;
    unsigned state = gestures->state;
    gestures->state = TOUCH_NONE;
    browser_press(browser, 0, 0);
    if (state == TOUCH_UNDECIDED && link)
        links_activate(browser, link, on_page(browser, gestures->start));
    else if (state == TOUCH_UNDECIDED)
        navigation_focus(browser, 0, false);
    else if (state == TOUCH_BUTTON && gestures->button != BUTTON_NONE)
        keys_press(browser, keys[gestures->button]);
    else if (state == TOUCH_SCROLLS)
        start_fling(browser);
    else if (state == TOUCH_SWIPES)
        finish_swipe(browser);
    else if (state == TOUCH_PINCHES)
        navigation_zoom(browser, (float)(spread_of(gestures) / gestures->start_spread));
}

void gestures_touch(Browser *browser, InputKind kind, int64_t finger, Point point) {
    /* A release can get lost, and the screen must not wait for it for ever. */
    enum { LONGEST_STILL_TOUCH = 10000 };
    Gestures *gestures = &browser->gestures;
    bool is_first = gestures->state != TOUCH_NONE && finger == gestures->fingers[0],
         is_second = gestures->state == TOUCH_PINCHES && finger == gestures->fingers[1];
    bool is_abandoned =
        gestures->state == TOUCH_NONE ||
        browser->now - gestures->trail[(gestures->trail_count - 1) % COUNT_OF(gestures->trail)].time >
            LONGEST_STILL_TOUCH;
    if (kind == INPUT_PRESS && (is_first || is_abandoned)) {
        begin(browser, finger, point);
    } else if (kind == INPUT_PRESS &&
               (gestures->state == TOUCH_UNDECIDED || gestures->state == TOUCH_SCROLLS)) {
        browser_press(browser, 0, 0);
        gestures->state = TOUCH_PINCHES;
        gestures->fingers[1] = finger;
        gestures->points[1] = point;
        gestures->start_spread = spread_of(gestures);
    } else if (is_first || is_second) {
        if (is_first)
            move(browser, point);
        else
            gestures->points[1] = point;
        if (kind == INPUT_RELEASE)
            finish(browser);
    }
}
