/* Touches into taps, drags, flings, swipes and pinches. A touch that has moved is never a tap.
 * Pressing and scrolling happen here. What a finished gesture means is left to the caller. */
#pragma once

#include "platform/input.h"
#include "shell/compositor/fling.h"
#include "shell/compositor/recording_touch.h"

typedef enum {
    TOUCH_NONE,
    TOUCH_UNDECIDED,
    TOUCH_SCROLLS,
    TOUCH_DRAGS_INDICATOR,
    TOUCH_DRAGS_SLIDER,
    TOUCH_BUTTON,
    TOUCH_SWIPES,
    TOUCH_PINCHES,
    TOUCH_SPENT
} TouchState;

typedef struct {
    Point point;
    int64_t time;
} TrailPoint;

typedef struct {
    TouchState state;
    int64_t fingers[2];
    Point start, points[2], start_scroll;
    double start_spread;
    View *view; /* that is pressed or scrolled: the page, one of its zones, or something above it */
    RecordingGrip grip;
    PlaneId plane; /* under the finger; once it moves, the one that scrolls */
    bool pans;     /* sideways too */
    bool is_on_indicator;
    TrailPoint trail[16];
    size_t trail_count;
} Touch;

typedef struct {
    View *view;           /* the page */
    bool swipes_anywhere; /* otherwise a swipe starts at the left edge, or on a picture */
    Touch touch;
    Fling fling;
} Gestures;

typedef struct {
    enum {
        GESTURE_NONE,
        GESTURE_TAP,
        GESTURE_SWIPE,
        GESTURE_PINCH_BEGINS,
        GESTURE_PINCH_MOVES,
        GESTURE_PINCH_ENDS,
    } kind;
    View *view;    /* of a tap */
    LinkId link;   /* of a tap, or 0 */
    Point point;   /* of a tap, on that view's page */
    int direction; /* of a swipe: 1 is onwards, to the left, and -1 back */
    bool is_from_edge;
    float factor; /* of a pinch, since it began */
    Point middle; /* of a pinch, on the screen */
} Gesture;

void gestures_start(Gestures *gestures, View *view);
/* `point` is upright. Returns the gesture that this finishes, if any, or a step of a pinch. */
Gesture gestures_touch(Gestures *gestures, InputKind kind, int64_t finger, Point point);
/* What is under the finger has changed, so the touch means nothing any more. */
void gestures_cancel(Gestures *gestures);
/* The same, if it is on that view or in one of its zones. */
void gestures_forget(Gestures *gestures, const View *view);

static inline bool gestures_finger_is_down(const Gestures *gestures) {
    return gestures->touch.state != TOUCH_NONE;
}
static inline bool gestures_are_under_way(const Gestures *gestures) {
    return gestures_finger_is_down(gestures) || fling_is_moving(&gestures->fling);
}

/* Edits give a view's planes other numbers. A finger or a fling stays with its element through them. */
typedef struct {
    NodeId touched, flung;
} GestureAnchors;
GestureAnchors gestures_anchors(const Gestures *gestures, const View *view);
void gestures_find_anchors(Gestures *gestures, const View *view, GestureAnchors anchors);
