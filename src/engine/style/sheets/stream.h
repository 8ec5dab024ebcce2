/* Stream style sheets (Bos, 1995): X resource syntax, one property a line.
 *
 *   stream_sheet.c    parses a sheet into the rule table
 *   stream_resolve.c  picks and evaluates an element's values
 *   stream_css.c      turns those values into CSS declarations for the cascade */
#pragma once

#include "engine/style/rules.h"

/* name, the values it takes, and whether it is inherited */
/* clang-format off */
#define STREAM_PROPERTIES(X) \
    X(empty, BOOLEAN, 0) X(size, INTEGER, 0) X(family, "normal alt tt sym", 1) X(familyname, TEXT, 1) \
    X(emphasis, COUNT, 1) X(slant, BOOLEAN, 1) X(bold, BOOLEAN, 1) X(underscore, COUNT, 1) \
    X(strikeout, BOOLEAN, 1) X(textcolor, COLOR, 1) X(textbackground, COLOR, 1) X(leading, NUMBER, 1) \
    X(raise, INTEGER, 1) X(prebreak, NUMBER, 0) X(postbreak, NUMBER, 0) X(rulebefore, NUMBER, 0) \
    X(ruleafter, NUMBER, 0) X(rulethickness, NUMBER, 1) X(leftindent, NUMBER, 0) \
    X(rightindent, NUMBER, 0) X(textwidth, NUMBER, 0) X(justify, "left right full center", 1) \
    X(track, "left right normal", 1) X(parindent, NUMBER, 1) X(noindent, BOOLEAN, 0) X(label, TEXT, 0) \
    X(hide, BOOLEAN, 1) X(title, BOOLEAN, 1) X(inline, TEXT, 0) X(vmargin, NUMBER, 1) \
    X(hmargin, NUMBER, 1) X(ismap, BOOLEAN, 1) X(valign, "top bottom middle", 0) X(height, COUNT, 0) \
    X(depth, INTEGER, 0) X(width, COUNT, 0) X(minimized, BOOLEAN, 0) \
    X(caption, "top bottom left right", 0) X(id, TEXT, 0) X(obeyspaces, BOOLEAN, 1) \
    X(nowrap, BOOLEAN, 1) X(insertbefore, TEXT, 0) X(insertafter, TEXT, 0) \
    X(flush, "left right full all", 0) X(anchor, TEXT, 1) \
    X(anchorshape, "rectangle circle polygon rect poly", 0) X(anchorcoords, TEXT, 0) \
    X(table, BOOLEAN, 0) X(tablerow, BOOLEAN, 0) X(tablecell, BOOLEAN, 0) X(rowspan, COUNT, 0) \
    X(colspan, COUNT, 0) X(frame, FRAME, 1) X(hyphenate, BOOLEAN, 1) X(language, TEXT, 1) \
    X(target, TEXT, 0) X(stylesheet, "merge replace override", 0)
/* clang-format on */

#define STREAM_CONSTANT(name, values, inherited) STREAM_##name,
typedef enum { STREAM_PROPERTIES(STREAM_CONSTANT) STREAM_PROPERTY_COUNT } StreamProperty;
#undef STREAM_CONSTANT

/* The index of a property's name, or -1. */
int stream_property_find(Slice name);
bool stream_value_is_legal(StreamProperty property, Slice value);

/* Whether a sheet's text is in this language and not CSS. */
bool stream_sheet_recognise(Slice text);
/* Faulty lines are reported and skipped. */
void stream_sheet_parse(RuleTable *table, Sheet *sheet, Slice text);
/* The value of the sheet's `document` property, or an empty slice. */
Slice stream_sheet_document(Slice text);

typedef struct {
    uint64_t own;                       /* a bit for each property that a rule gave this element */
    Name values[STREAM_PROPERTY_COUNT]; /* NAME_NONE where absent */
    int32_t size;                       /* cumulative */
    int32_t raise_step;                 /* from the enclosing element's position */
    uint32_t in_table, in_row;
} StreamValues;

typedef struct {
    RuleTable *rules;
    Pool values; /* equal records are shared; record 0 has no values */
    Map shared;
} StreamState;

bool stream_state_init(StreamState *state, RuleTable *rules, Pool values, Arena *arena);
/* `matched` holds the element's rules, and gains those for its id. Returns an index into `state->values`. */
uint32_t stream_resolve(StreamState *state, Matcher *matcher, NodeId element, Pool *matched,
                        uint32_t parent_values);
Slice stream_text(const StreamState *state, uint32_t values, StreamProperty property);
bool stream_is_true(const StreamState *state, uint32_t values, StreamProperty property);

/* `initial` gives the default font, in whose ems and lines the sheet measures. */
void stream_write_css(const StreamState *state, NodeId element, uint32_t values, const Style *initial,
                      Writer *out);
