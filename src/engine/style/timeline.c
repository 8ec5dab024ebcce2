#include "engine/style/timeline.h"

#include "base/sort.h"
#include "engine/style/animation.h"

#include <math.h>

static size_t count_entries(Slice list) {
    size_t count = 0;
    for (; !css_is_finished(list); css_next(&list), count++)
        css_take_until(&list, ",");
    return count;
}

/* A list that is too short repeats. */
static Slice entry_at(const Cascade *cascade, Name name, size_t index) {
    Slice list = names_text(&cascade->rules->tree->names, name);
    size_t count = count_entries(list);
    for (index = count ? index % count : 0; index; index--, css_next(&list))
        css_take_until(&list, ",");
    return slice_trim(css_take_until(&list, ","));
}

static Timeline timed_by(const Cascade *cascade, Timings timings, size_t index) {
    Timeline timeline = {.started_at = NAN, .count = 1};
    Slice duration = entry_at(cascade, timings.durations, index),
          delay = entry_at(cascade, timings.delays, index);
    quantity_take_milliseconds(&duration, &timeline.duration);
    quantity_take_milliseconds(&delay, &timeline.delay);
    timeline.duration = fmax(0, timeline.duration);
    if (!easing_parse(entry_at(cascade, timings.easings, index), &timeline.easing))
        easing_parse(SLICE("ease"), &timeline.easing);
    return timeline;
}

bool timeline_of_animation(const Cascade *cascade, const Style *style, size_t index, Slice *name,
                           Timeline *timeline) {
    if (index >= count_entries(names_text(&cascade->rules->tree->names, style->animation_names)))
        return false;
    CssToken count = css_peek(entry_at(cascade, style->animation_counts, index));
    Slice direction = entry_at(cascade, style->animation_directions, index),
          fill = entry_at(cascade, style->animation_fill_modes, index);
    *name = css_peek(entry_at(cascade, style->animation_names, index)).text;
    *timeline = timed_by(cascade, style->animation, index);
    timeline->name = slice_hash(*name);
    if (count.kind == CSS_NUMBER || css_name_is(&count, "infinite"))
        timeline->count = count.kind == CSS_NUMBER ? fmax(0, count.number) : INFINITY;
    timeline->is_reversed = slice_ends_with(direction, "reverse");
    timeline->alternates = slice_starts_with(direction, "alternate");
    timeline->fills_before = slice_word_index(fill, "backwards both") >= 0;
    timeline->fills_after = slice_word_index(fill, "forwards both") >= 0;
    timeline->is_paused = slice_is(entry_at(cascade, style->animation_states, index), "paused");
    return true;
}

bool timeline_of_transition(const Cascade *cascade, const Style *style, size_t index, Timeline *timeline) {
    if (index &&
        index >= count_entries(names_text(&cascade->rules->tree->names, style->transition_properties)))
        return false;
    Slice name = entry_at(cascade, style->transition_properties, index);
    PropertyId id = name.length ? property_find(&cascade->rules->properties, name) : PROPERTY_ALL;
    Longhands longhands = {0};
    *timeline = timed_by(cascade, style->transition, index);
    timeline->name = hash_mix(slice_hash(name), 'T');
    timeline->fills_before = true;
    if (id < PROPERTY_ALL)
        property_expand(&cascade->rules->properties, id, SLICE("initial"), &(ValueContext){0}, &longhands);
    for (size_t i = 0; i < longhands.count; i++)
        property_set_add(&timeline->set, longhands.ids[i]);
    for (size_t i = 0; id == PROPERTY_ALL && i < property_count; i++)
        if (properties[i].type != &value_keyword && properties[i].type != &value_text)
            property_set_add(&timeline->set, i);
    return true;
}

static int by_offset(const void *a, const void *b) {
    double first = ((const Keyframe *)a)->offset, second = ((const Keyframe *)b)->offset;
    return (first > second) - (first < second);
}

/* NAN if it is none. */
static double offset_of(const CssToken *token) {
    if (token->kind == CSS_PERCENTAGE)
        return token->number >= 0 && token->number <= 100 ? token->number / 100 : NAN;
    int end = token->kind == CSS_IDENT ? slice_word_index(token->text, "from to") : -1;
    return end < 0 ? NAN : (double)end;
}

static Keyframe read_keyframe(Cascade *cascade, StyleId style, Slice declarations) {
    Keyframe frame = {0};
    frame.style = cascade_overlay(cascade, style, declarations, &frame.set);
    PropertyId easing = property_find(&cascade->rules->properties, SLICE("animation-timing-function"));
    if (property_set_has(&frame.set, easing))
        frame.has_easing = easing_parse(
            entry_at(cascade, cascade_style(cascade, frame.style)->animation.easings, 0), &frame.easing);
    return frame;
}

/* Returns how many there are. With NULL, it only counts. */
static uint32_t read_frames(Cascade *cascade, StyleId style, Slice block, Keyframe *frames) {
    uint32_t count = 0;
    while (!css_is_finished(block)) {
        Slice offsets = css_take_until(&block, "{");
        css_next(&block);
        Slice declarations = css_take_block(&block, '}');
        Keyframe frame = frames ? read_keyframe(cascade, style, declarations) : (Keyframe){0};
        for (CssToken token; count < LIMIT_KEYFRAMES && (token = css_next(&offsets)).kind != CSS_END;) {
            frame.offset = offset_of(&token);
            if (frames && !isnan(frame.offset))
                frames[count] = frame;
            if (!isnan(frame.offset))
                count++;
        }
    }
    return count;
}

const Keyframes *timeline_read_keyframes(Cascade *cascade, StyleId style, Slice name) {
    Arena *arena = &cascade->arena;
    uint64_t key = hash_mix(hash_mix(slice_hash(name), style), 'K');
    uint32_t known = map_get(&cascade->by_cause, key);
    if (known)
        return (const Keyframes *)(const void *)(arena->base + known - 1);
    Slice block = animation_find(cascade->rules, name);
    uint32_t count = read_frames(cascade, style, block, NULL);
    Keyframes *keyframes = count ? arena_take(arena, 1, sizeof(Keyframes) + count * sizeof(Keyframe)) : NULL;
    if (!keyframes)
        return NULL;
    keyframes->count = read_frames(cascade, style, block, keyframes->frames);
    sort_stable(keyframes->frames, count, sizeof(Keyframe), by_offset, cascade->rules->scratch);
    for (size_t id = 0; id < property_count; id++)
        for (uint32_t i = 0; i < count && properties[id].type != &value_text; i++)
            if (property_set_has(&keyframes->frames[i].set, id))
                property_set_add(&keyframes->set, id);
    map_put(&cascade->by_cause, key, (uint32_t)((char *)keyframes - arena->base) + 1);
    return keyframes;
}

static double end_of(const Timeline *timeline) {
    return timeline->duration > 0 ? timeline->duration * timeline->count : 0;
}

static double time_into(const Timeline *timeline, double now) {
    return (timeline->is_paused || isnan(timeline->started_at) ? 0 : now - timeline->started_at) -
           timeline->delay;
}

double timeline_next_change(const Timeline *timeline, double now) {
    double time = time_into(timeline, now);
    return !timeline->name || timeline->is_paused || time >= end_of(timeline) ? INFINITY
                                                                              : now + fmax(0, -time);
}

/* From 0 to 1 through its keyframes; NAN while it has no effect. */
static double progress_at(const Timeline *timeline, double now) {
    double time = time_into(timeline, now);
    bool is_over = time >= end_of(timeline);
    if ((time < 0 && !timeline->fills_before) || (is_over && !timeline->fills_after))
        return NAN;
    double rounds = is_over ? fmin(1e9, timeline->count) : fmax(0, time) / fmax(1e-9, timeline->duration);
    double round = is_over && rounds > 0 ? ceil(rounds) - 1 : floor(rounds);
    bool goes_back = timeline->is_reversed != (timeline->alternates && fmod(round, 2) == 1);
    return goes_back ? 1 - (rounds - round) : rounds - round;
}

/* Where no keyframe has the property at the start or the end, the box's own value stands there. */
static void find_ends(const Keyframes *keyframes, size_t id, double progress, Keyframe const *ends[2]) {
    for (const Keyframe *frame = keyframes->frames; frame < keyframes->frames + keyframes->count; frame++) {
        if (!property_set_has(&frame->set, id))
            continue;
        if (frame->offset <= progress && frame->offset < 1)
            ends[0] = frame;
        else if (!ends[1] || frame->offset == ends[1]->offset)
            ends[1] = frame;
    }
}

void timeline_apply(const Timeline *timeline, Cascade *cascade, MixedNames *names, const Style *own,
                    double now, Style *out, PropertySet *rewritten) {
    double progress = timeline->name ? progress_at(timeline, now) : NAN;
    for (size_t id = 0; !isnan(progress) && id < property_count; id++) {
        if (!property_set_has(&timeline->set, id))
            continue;
        const Keyframe *ends[2] = {timeline->keyframes ? NULL : &(Keyframe){.style = timeline->start}, NULL};
        if (timeline->keyframes)
            find_ends(timeline->keyframes, id, progress, ends);
        double start = ends[0] ? ends[0]->offset : 0, end = ends[1] ? ends[1]->offset : 1;
        double share = easing_apply(ends[0] && ends[0]->has_easing ? &ends[0]->easing : &timeline->easing,
                                    (progress - start) / (end - start));
        if (mixing_apply(&cascade->rules->tree->names, names, &properties[id],
                         ends[0] ? cascade_style(cascade, ends[0]->style) : own,
                         ends[1] ? cascade_style(cascade, ends[1]->style) : own, share, out))
            property_set_add(rewritten, id);
    }
}
