/* One animation or transition of one box: its keyframes, and where among them it is at each time. */
#pragma once

#include "engine/style/cascade.h"
#include "engine/style/values/easing.h"
#include "engine/style/values/mixing.h"

typedef struct {
    double offset; /* from 0 to 1 */
    StyleId style;
    PropertySet set;
    bool has_easing;
    Easing easing;
} Keyframe;

typedef struct {
    uint32_t count;
    PropertySet set; /* of all together */
    Keyframe frames[];
} Keyframes;

/* Times are in milliseconds. */
typedef struct {
    uint64_t name;     /* a hash; 0 while it is not in use */
    double started_at; /* NAN until it is first shown */
    double duration, delay, count;
    bool is_reversed, alternates, fills_before, fills_after, is_paused;
    Easing easing;
    const Keyframes *keyframes; /* NULL for a transition, which goes from `start` to the box's own style */
    StyleId start;
    PropertySet set;
} Timeline;

/* The style's animation or transition at that place in its lists. False past their end. An animation is left
 * without keyframes, and a transition gets all the properties that it names. */
bool timeline_of_animation(const Cascade *cascade, const Style *style, size_t index, Slice *name,
                           Timeline *timeline);
bool timeline_of_transition(const Cascade *cascade, const Style *style, size_t index, Timeline *timeline);
/* NULL if there are none of that name, or there is no room. */
const Keyframes *timeline_read_keyframes(Cascade *cascade, StyleId style, Slice name);

/* When it next changes anything, from `now` on; INFINITY if never. */
double timeline_next_change(const Timeline *timeline, double now);
/* Sets its properties in `out`, which starts as a copy of `own`. Those whose names have new bytes are added
 * to `rewritten`. */
void timeline_apply(const Timeline *timeline, Cascade *cascade, MixedNames *names, const Style *own,
                    double now, Style *out, PropertySet *rewritten);
