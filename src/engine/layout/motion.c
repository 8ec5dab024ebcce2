/* After a layout, each box with an animation or a changed style gets a record that outlasts its box, by
 * its node. motion_move then rewrites their styles for a moment in time, and says how much must be done
 * again. */
#include "engine/layout/motion.h"

#include "engine/style/compute.h"

#include <math.h>

/* An element's ::before and ::after have its node too. */
static uint64_t key_of(const Box *box) {
    return hash_pair(box->node, box->flags & BOX_ANONYMOUS ? 1 + !box->next : 0);
}

static bool moves_a_layer(const Property *property) {
    const ValueType *type = property->type;
    return type == &value_opacity || type == &value_transform || type == &value_translate ||
           type == &value_rotate || type == &value_scale;
}

static AnimatedBox *find_animated_box(const Motion *motion, uint64_t key) {
    AnimatedBox *animated = motion->first;
    while (animated && animated->key != key)
        animated = animated->next;
    return animated;
}

/* One that no box has any more serves again. NULL if there is no room. */
static AnimatedBox *add_animated_box(Layout *layout, uint64_t key) {
    Motion *motion = layout->motion;
    Cascade *cascade = layout->cascade;
    AnimatedBox *animated = find_animated_box(motion, 0);
    if (!animated) {
        animated =
            motion->count < LIMIT_MOVING_BOXES && arena_free_bytes(&cascade->arena) > 8 * sizeof *animated
                ? ARENA_TAKE(&cascade->arena, AnimatedBox, 1)
                : NULL;
        if (!animated || !POOL_ADD(&cascade->styles, Style))
            return NULL;
        *animated = (AnimatedBox){motion->first, .live = cascade->styles.count - 1,
                                  .names.owner = hash_pair((uint64_t)motion->count++, cascade->generation)};
        motion->first = animated;
    }
    *animated =
        (AnimatedBox){animated->next, key, .live = animated->live, .now = NAN, .names = animated->names};
    return animated;
}

/* Without motion, the cascade has already brought the others to their ends. */
static bool runs(const Cascade *cascade, const Timeline *timeline) {
    return cascade->rules->device.moves || isinf(timeline->count);
}

/* Returns whether it has any. One that it had before goes on. */
static bool read_animations(Cascade *cascade, StyleId style, const Timeline *before, Timeline *timelines) {
    bool has_any = false;
    Slice name;
    for (size_t i = 0; i < LIMIT_BOX_ANIMATIONS; i++) {
        Timeline *timeline = &timelines[i];
        bool is_there = timeline_of_animation(cascade, cascade_style(cascade, style), i, &name, timeline) &&
                        runs(cascade, timeline);
        if (!is_there || !(timeline->keyframes = timeline_read_keyframes(cascade, style, name))) {
            *timeline = (Timeline){0};
            continue;
        }
        timeline->set = timeline->keyframes->set;
        for (size_t k = 0; before && k < LIMIT_BOX_ANIMATIONS; k++)
            if (before[k].name == timeline->name)
                timeline->started_at = before[k].started_at;
        has_any = true;
    }
    return has_any;
}

/* Keeps in its set only what differs. Returns whether that is anything. */
static bool narrow_to_changes(const Cascade *cascade, Timeline *timeline, StyleId from, StyleId to) {
    PropertySet changed = {0};
    bool has_any = false;
    for (size_t id = 0; id < property_count && timeline->duration + timeline->delay > 0; id++) {
        if (!property_set_has(&timeline->set, id) ||
            property_equal(&properties[id], cascade_style(cascade, from), cascade_style(cascade, to)))
            continue;
        property_set_add(&changed, id);
        has_any = true;
    }
    timeline->set = changed;
    timeline->start = from;
    return has_any;
}

/* One that is turned round half way has only as far to go back. */
static void start_transitions(const Cascade *cascade, AnimatedBox *animated, StyleId from, StyleId to) {
    Timeline before[LIMIT_BOX_ANIMATIONS], timeline;
    size_t count = 0;
    memcpy(before, animated->transitions, sizeof before);
    memset(animated->transitions, 0, sizeof animated->transitions);
    for (size_t i = 0; count < LIMIT_BOX_ANIMATIONS &&
                       timeline_of_transition(cascade, cascade_style(cascade, to), i, &timeline);
         i++) {
        if (!narrow_to_changes(cascade, &timeline, from, to))
            continue;
        for (const Timeline *old = before; old < before + LIMIT_BOX_ANIMATIONS; old++)
            if (old->name == timeline.name && old->start == to && !isnan(animated->now) &&
                timeline_next_change(old, animated->now) == animated->now)
                timeline.delay =
                    -timeline.duration * (1 - (animated->now - old->started_at - old->delay) / old->duration);
        animated->transitions[count++] = timeline;
    }
}

static bool has_layer(const AnimatedBox *animated) {
    for (size_t id = 0; id < property_count; id++) {
        for (size_t i = 0; i < LIMIT_BOX_ANIMATIONS && moves_a_layer(&properties[id]); i++) {
            const Timeline *animation = &animated->animations[i], *transition = &animated->transitions[i];
            if ((animation->name && property_set_has(&animation->set, id)) ||
                (transition->name && property_set_has(&transition->set, id)))
                return true;
        }
    }
    return false;
}

static Style *live_style(const Layout *layout, const AnimatedBox *animated) {
    return POOL_AT(&layout->cascade->styles, Style, animated->live);
}

static void give_style(Layout *layout, Box *box, AnimatedBox *animated) {
    Style *live = live_style(layout, animated);
    memcpy(live, cascade_style(layout->cascade, box->style), sizeof *live);
    live->is_live = true;
    live->moves = has_layer(animated);
    live->is_stacking_context |= live->moves;
    live->is_layer |= live->moves;
    layout->has_transforms |= live->moves;
    animated->own = box->style;
    animated->box = layout_box_id(layout, box);
    box->style = animated->live;
    FOR_EACH_CHILD(layout, child, box)
        if (child->kind == BOX_TEXT && child->style == animated->own)
            child->style = animated->live;
    /* What is new starts with the next frame, and not at the time of the last. */
    Timeline *lists[] = {animated->animations, animated->transitions};
    double starts[2][LIMIT_BOX_ANIMATIONS];
    for (size_t i = 0; i < 2 * (size_t)LIMIT_BOX_ANIMATIONS; i++)
        starts[i % 2][i / 2] = lists[i % 2][i / 2].started_at;
    motion_move(layout, animated,
                isnan(animated->now) && layout->cascade->rules->device.moves ? 0 : animated->now);
    for (size_t i = 0; i < 2 * (size_t)LIMIT_BOX_ANIMATIONS; i++)
        lists[i % 2][i / 2].started_at = starts[i % 2][i / 2];
}

static uint64_t lasting_key(const Layout *layout, const Box *box, const Timeline *timeline) {
    return hash_mix(
        slice_hash(names_text(&layout->tree->names, rules_frame(layout->cascade->rules, box->node)->url)),
        timeline->name);
}

void motion_keep(const Layout *layout, KeptMotion *kept) {
    kept->count = 0;
    for (BoxId id = 1; layout->motion->first && id < layout->boxes.count; id++) {
        const Box *box = layout_box(layout, id);
        const AnimatedBox *animated =
            box_style(layout, box)->is_live ? find_animated_box(layout->motion, key_of(box)) : NULL;
        for (size_t i = 0; animated && animated->box == id && i < LIMIT_BOX_ANIMATIONS &&
                           kept->count < COUNT_OF(kept->list);
             i++) {
            if (!animated->animations[i].name)
                continue;
            kept->list[kept->count].key = lasting_key(layout, box, &animated->animations[i]);
            kept->list[kept->count].started_at = animated->animations[i].started_at;
            kept->list[kept->count++].now = animated->now;
        }
    }
}

static void resume_kept(const Layout *layout, const Box *box, AnimatedBox *animated) {
    KeptMotion *kept = layout->motion->kept;
    for (Timeline *timeline = animated->animations; timeline < animated->animations + LIMIT_BOX_ANIMATIONS;
         timeline++) {
        uint64_t key = timeline->name && isnan(timeline->started_at) ? lasting_key(layout, box, timeline) : 0;
        for (size_t i = 0; key && i < kept->count; i++) {
            if (kept->list[i].key != key || kept->list[i].is_taken)
                continue;
            kept->list[i].is_taken = true;
            timeline->started_at = kept->list[i].started_at;
            animated->now = kept->list[i].now;
            break;
        }
    }
}

static void take_box(Layout *layout, Box *box) {
    Cascade *cascade = layout->cascade;
    Motion *motion = layout->motion;
    uint64_t key = key_of(box);
    StyleId earlier = 0;
    if (box_style(layout, box)->transition.durations && cascade->rules->device.moves) {
        earlier = map_get(&motion->earlier_styles, key);
        map_put(&motion->earlier_styles, key, box->style);
    }
    bool has_changed = motion->is_changed && earlier && earlier != box->style;
    AnimatedBox *animated = find_animated_box(motion, key);
    Timeline animations[LIMIT_BOX_ANIMATIONS];
    bool is_animated =
        read_animations(cascade, box->style, animated ? animated->animations : NULL, animations);
    if (!animated && (is_animated || has_changed))
        animated = add_animated_box(layout, key);
    if (!animated || animated->box)
        return;
    memcpy(animated->animations, animations, sizeof animations);
    if (motion->kept)
        resume_kept(layout, box, animated);
    if (has_changed)
        start_transitions(cascade, animated, earlier, box->style);
    if (is_animated || isfinite(motion_next_change(animated)))
        give_style(layout, box, animated);
}

void motion_take_boxes(Layout *layout) {
    Motion *motion = layout->motion;
    if (motion->generation != layout->cascade->generation)
        *motion = (Motion){motion->kept, .marquees_started_at = motion->marquees_started_at,
                           .generation = layout->cascade->generation,
                           .earlier_styles.arena = &layout->cascade->arena};
    for (size_t i = 0; motion->kept && !motion->first && i < motion->kept->count; i++)
        motion->kept->list[i].is_taken = false;
    for (AnimatedBox *animated = motion->first; animated; animated = animated->next)
        animated->box = 0;
    for (BoxId id = 1; layout->has_timings && id < layout->boxes.count; id++) {
        Box *box = layout_box(layout, id);
        if (box->kind != BOX_TEXT &&
            (box_style(layout, box)->animation_names || box_style(layout, box)->transition.durations))
            take_box(layout, box);
    }
    for (AnimatedBox *animated = motion->first; animated; animated = animated->next)
        if (!animated->box)
            animated->key = 0;
    motion->is_changed = false;
}

static MotionChange change_by(const Property *property) {
    if (moves_a_layer(property))
        return CHANGE_PLACE;
    return property->type == &value_color || property->flags & ONLY_PAINTS ? CHANGE_PAINT : CHANGE_LAYOUT;
}

/* These decide which boxes there are, and those stay. */
static bool can_be_animated(const Style *style, const Property *property) {
    const void *field = property_value(style, property);
    return (property->type != &value_keyword && property->type != &value_content) ||
           field == &style->visibility;
}

MotionChange motion_move(Layout *layout, AnimatedBox *animated, double now) {
    Cascade *cascade = layout->cascade;
    const Style *own = cascade_style(cascade, animated->own);
    Style *live = live_style(layout, animated), next = *own;
    PropertySet rewritten = {0};
    animated->now = now;
    for (size_t i = 0; i < 2 * (size_t)LIMIT_BOX_ANIMATIONS && !isnan(now); i++) {
        Timeline *timeline = i < LIMIT_BOX_ANIMATIONS ? &animated->animations[i]
                                                      : &animated->transitions[i - LIMIT_BOX_ANIMATIONS];
        if (isnan(timeline->started_at))
            timeline->started_at = now;
        timeline_apply(timeline, cascade, &animated->names, own, now, &next, &rewritten);
    }
    MotionChange change = CHANGE_NONE;
    bool had_background = style_has_background(live);
    for (size_t id = 0; id < property_count; id++) {
        const Property *property = &properties[id];
        if ((property_equal(property, live, &next) && !property_set_has(&rewritten, id)) ||
            !can_be_animated(live, property))
            continue;
        property_copy(property, live, &next);
        change = change_by(property) > change ? change_by(property) : change;
        if (id < PROPERTY_FIRST_AFTER_FONT)
            compute_font(cascade, live);
    }
    /* A bare box has no item to paint a background with. */
    return !had_background && style_has_background(live) ? CHANGE_LAYOUT : change;
}

double motion_next_change(const AnimatedBox *animated) {
    double next = INFINITY, now = isnan(animated->now) ? 0 : animated->now;
    for (size_t i = 0; i < LIMIT_BOX_ANIMATIONS; i++)
        next = fmin(next, fmin(timeline_next_change(&animated->animations[i], now),
                               timeline_next_change(&animated->transitions[i], now)));
    return next;
}
