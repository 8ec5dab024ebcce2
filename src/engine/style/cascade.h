/* The cascade: from the rules that match an element to its computed style.
 *
 * Elements with the same parent style, rules and attributes get the same result, so it is looked up
 * by a hash of those, and values are parsed only for a combination not seen before. When the pool is
 * full an element gets the initial style. */
#pragma once

#include "engine/style/sheets/containers.h"
#include "engine/style/sheets/stream.h"

enum { STYLE_INITIAL = 1 };

typedef struct {
    RuleTable *rules;
    const Measurer *measurer;
    Matcher matcher;

    Arena arena;
    Pool styles, variables;
    Pool matched; /* the rules of the element last matched, weakest first */
    NodeId matched_element;
    Map by_cause, by_content;
    uint32_t generation; /* counts the times that all styles were forgotten */
    Containers containers;
    StreamState stream;
    AncestorFilter filter;
    bool uses_filter;

} Cascade;

/* Takes all of `memory`; false when that is too little. `url` is the document's. */
bool cascade_init(Cascade *cascade, RuleTable *rules, const Measurer *measurer, Slice url, Arena memory);

/* For when what they were computed from has changed, as it does when a font comes. */
void cascade_forget_styles(Cascade *cascade);

static inline const Style *cascade_style(const Cascade *cascade, StyleId id) {
    return POOL_AT(&cascade->styles, Style, id);
}

/* The stored style that has the same bytes, which is added if need be. */
StyleId cascade_share(Cascade *cascade, const Style *style);

/* Finds the element's rules. Returns a bit (1 << Pseudo) for each pseudo-element that has some. */
unsigned cascade_match(Cascade *cascade, NodeId element);
/* The style of the element last matched, or of one of its pseudo-elements. */
StyleId cascade_compute(Cascade *cascade, Pseudo pseudo, StyleId parent);
/* For a box that no element made: it inherits from `parent`, and has these CSS declarations. */
StyleId cascade_anonymous(Cascade *cascade, StyleId parent, Slice declarations);
/* `style` with these declarations on top, as in a keyframe. The properties that they set are added to `set`.
 */
StyleId cascade_overlay(Cascade *cascade, StyleId style, Slice declarations, PropertySet *set);
/* What `style` would be had it inherited from `new_ancestor` what it has in common with `ancestor`. */
StyleId cascade_reinherit(Cascade *cascade, StyleId style, StyleId ancestor, StyleId new_ancestor);
/* `style` with its text, borders and corners `factor` times as large. */
StyleId cascade_scale(Cascade *cascade, StyleId style, float factor);

/* `style` with the colours of `colors`, and so the same layout. */
StyleId cascade_recolor(Cascade *cascade, StyleId style, StyleId colors);
