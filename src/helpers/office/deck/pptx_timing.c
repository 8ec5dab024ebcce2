#include "helpers/office/deck/pptx_timing.h"

#include <math.h>

int pptx_milliseconds(const Element *element, const char *attribute, int otherwise) {
    const double one_day = 864e5;
    return (int)fmax(0, fmin(one_day, element_number(element, attribute, otherwise)));
}

static const Element *start_of(const Element *node) {
    return element_child(element_child(node, "stCondLst"), "cond");
}

static CueKind kind_of(const Element *node) {
    Slice command = element_text(element_find(node, "cmd"), "cmd");
    if (command.length && element_says(element_find(node, "cmd"), "type", "call"))
        return slice_word_index(command, "stop pause") >= 0 ? CUE_STOPS : CUE_PLAYS;
    if (element_text(node, "presetClass").length && !element_says(node, "presetClass", "entr exit"))
        return CUE_IS_LOST;
    const Element *value = element_find(element_find(node, "set"), "strVal");
    if (element_says(node, "presetClass", "entr") || element_says(value, "val", "visible"))
        return element_says(node, "presetClass", "exit") ? CUE_HIDES : CUE_SHOWS;
    return element_says(node, "presetClass", "exit") || element_says(value, "val", "hidden") ? CUE_HIDES
                                                                                             : CUE_IS_LOST;
}

static int duration_of(const Element *node) {
    int duration = 0;
    FOR_EACH_INSIDE(node, part)
        if (element_is(part, "cTn"))
            duration = int_max(duration, pptx_milliseconds(start_of(part), "delay", 0) +
                                             pptx_milliseconds(part, "dur", 0));
    return duration;
}

static int paragraph_of(const Element *range, const char *end) {
    return (int)fmax(WHOLE_SHAPE, fmin(UINT16_MAX, element_number(range, end, WHOLE_SHAPE)));
}

static void read_effect(Deck *deck, Slide *slide, Slice trigger, const Element *node) {
    enum { INSTANT = 10 };
    const Element *target = element_find(element_child(node, "childTnLst"), "spTgt");
    const Element *range = element_find(target, "pRg");
    int start = slice_word_index(element_text(node, "nodeType"), "clickEffect withEffect afterEffect");
    Effect effect = {kind_of(node),
                     start < 0 ? EFFECT_WITH_LAST : (EffectStart)start,
                     pptx_milliseconds(start_of(node), "delay", 0),
                     duration_of(node),
                     duration_of(node) < INSTANT,
                     element_text(target, "spid"),
                     paragraph_of(range, "st"),
                     paragraph_of(range, "end")};
    if (effect.kind <= CUE_HIDES && !effect.is_instant && !element_says(node, "presetID", "10"))
        deck_note_loss(deck, slide, "an effect becomes a fade");
    if (element_find(target, "graphicEl"))
        deck_note_loss(deck, slide, "a chart or diagram comes all at once");
    if (target)
        slide_add_effect(deck, slide, trigger, effect);
}

static bool is_effect(const Element *node) {
    return element_is(node, "cTn") && (element_text(node, "presetClass").length ||
                                       element_says(node, "nodeType", "clickEffect withEffect afterEffect"));
}

void pptx_timing_read(Deck *deck, Slide *slide) {
    const Element *timing = element_find(slide->root, "timing");
    FOR_EACH_INSIDE(timing, node) {
        if (!is_effect(node))
            continue;
        const Element *sequence = element_child(element_ancestor(node, "seq"), "cTn");
        Slice trigger = element_text(element_find(start_of(sequence), "spTgt"), "spid");
        if (trigger.length || !element_says(sequence, "nodeType", "interactiveSeq"))
            read_effect(deck, slide, trigger, node);
    }
}

bool pptx_timing_describe(const Slide *slide, Slice shape, Medium *medium) {
    const Element *timing = element_find(slide->root, "timing");
    FOR_EACH_INSIDE(timing, media) {
        if (!element_is(media, "cMediaNode") ||
            !slice_equal(element_text(element_child(element_child(media, "tgtEl"), "spTgt"), "spid"), shape))
            continue;
        const Element *node = element_child(media, "cTn");
        medium->flags |=
            element_says(media, "mute", "1 true") || element_says(media, "vol", "0") ? MEDIUM_IS_MUTED : 0;
        medium->flags |= element_says(node, "repeatCount", "indefinite") ? MEDIUM_LOOPS : 0;
        medium->slide_count = medium->kind == MEDIUM_SOUND ? pptx_milliseconds(media, "numSld", 1) : 1;
        return element_number(start_of(node), "delay", -1) >= 0 &&
               !element_text(start_of(node), "evt").length;
    }
    return false;
}
