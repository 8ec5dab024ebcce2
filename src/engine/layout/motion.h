/* The boxes that are animated. Each has a style of its own, which is rewritten as time passes. Most frames
 * then need only a new transform or opacity for its effect, and no layout. */
#pragma once

#include "engine/layout/box.h"
#include "engine/style/timeline.h"

typedef enum { CHANGE_NONE, CHANGE_PLACE, CHANGE_PAINT, CHANGE_LAYOUT } MotionChange;

typedef struct AnimatedBox {
    struct AnimatedBox *next;
    uint64_t key;
    BoxId box;         /* 0 while it has none */
    StyleId own, live; /* what the cascade gives the box, and what it has now */
    double now;        /* the time that `live` is for; NAN for none */
    Timeline animations[LIMIT_BOX_ANIMATIONS], transitions[LIMIT_BOX_ANIMATIONS];
    MixedNames names;
} AnimatedBox;

/* The animations that were running in a page that is now filled again. Its elements are new, so each is known
 * by its name, its document and its place among those like it. */
typedef struct {
    size_t count;
    struct {
        uint64_t key;
        double started_at, now;
        bool is_taken;
    } list[LIMIT_MOVING_BOXES * LIMIT_BOX_ANIMATIONS];
} KeptMotion;

/* It outlasts layouts. A zeroed one is empty. */
struct Motion {
    KeptMotion *kept; /* or NULL */
    AnimatedBox *first;
    int count;
    uint32_t generation;         /* the cascade's */
    Map earlier_styles;          /* of the boxes that have transitions */
    bool is_changed;             /* by a visitor or an edit, so differences from those start transitions */
    int64_t marquees_started_at; /* one more than that time; 0 before */
};

/* Call between building boxes and placing them. */
void motion_take_boxes(Layout *layout);
/* Sets its style for that time; with NAN, for none. What has not yet started starts then. */
MotionChange motion_move(Layout *layout, AnimatedBox *animated, double now);
/* From the time that it was last moved to; INFINITY if never. */
double motion_next_change(const AnimatedBox *animated);
void motion_keep(const Layout *layout, KeptMotion *kept);
