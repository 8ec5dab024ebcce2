#include "document/scripting/timings.h"

#include "engine/scene/restyle.h"

#include <math.h>

static void write_timing(uint32_t number, bool is_animation, const Timeline *timeline, Slice name,
                         Writer *out) {
    double count = isinf(timeline->count) ? -1 : timeline->count;
    message_write(out, &(Message){MESSAGE_TIMING,
                                  {number, is_animation, timeline->delay, timeline->duration, count},
                                  .texts = {name}});
}

static void write_transitions(const Cascade *cascade, const MirrorNode *node, StyleId id, Writer *out) {
    const Style *before = cascade_style(cascade, node->style), *now = cascade_style(cascade, id);
    Timeline timeline;
    for (size_t i = 0; i < LIMIT_BOX_ANIMATIONS && timeline_of_transition(cascade, now, i, &timeline); i++) {
        for (size_t place = 0; place < property_count && timeline.duration + timeline.delay > 0; place++) {
            const Property *property = &properties[place];
            bool is_gradual = property->type != &value_keyword && property->type != &value_text;
            if (is_gradual && property_set_has(&timeline.set, place) &&
                !property_equal(property, before, now))
                write_timing(node->number, false, &timeline, slice_of(property->name), out);
        }
    }
}

static void write_animations(Cascade *cascade, const MirrorNode *node, StyleId id, Writer *out) {
    Timeline timeline;
    Slice name;
    for (size_t i = 0; i < LIMIT_BOX_ANIMATIONS &&
                       timeline_of_animation(cascade, cascade_style(cascade, id), i, &name, &timeline);
         i++)
        if (timeline_read_keyframes(cascade, id, name))
            write_timing(node->number, true, &timeline, name, out);
}

void timings_follow(SeenTimings *timings, Mirror *mirror, Writer *out) {
    Page *page = mirror->page;
    const Layout *layout = &page->layout;
    if (timings->layout == page->layouts)
        return;
    uint64_t styles = hash_pair(page->serial, page->cascade.generation);
    bool has_same_styles = timings->styles == styles;
    *timings = (SeenTimings){page->layouts, styles, timings->round + 1};
    for (BoxId id = 1; layout->has_timings && id < layout->boxes.count; id++) {
        const Box *box = layout_box(layout, id);
        const Style *style = box_style(layout, box);
        MirrorNode *node = &mirror->nodes[box->node < mirror->capacity ? box->node : 0];
        if (box->flags & BOX_ANONYMOUS || !node->number ||
            (!style->animation_names && !style->transition.durations))
            continue;
        StyleId own = style->is_live ? restyle_style_of(&page->cascade, box->node) : box->style;
        uint32_t animations = (uint32_t)slice_hash(names_text(&page->tree.names, style->animation_names));
        bool was_there = node->seen_in && node->seen_in + 1 == timings->round;
        if (out && was_there && has_same_styles && node->style != own)
            write_transitions(&page->cascade, node, own, out);
        if (out && (!was_there || node->animations != animations))
            write_animations(&page->cascade, node, own, out);
        node->style = own;
        node->animations = animations;
        node->seen_in = timings->round;
    }
}
