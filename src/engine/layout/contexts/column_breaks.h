/* Where a long column may be cut (CSS Fragmentation 3). */
#pragma once

#include "engine/layout/box.h"

/* A stretch down the long column. Outside all of them it can be cut anywhere. */
typedef struct {
    Length top, bottom;
    enum {
        STRETCH_WHOLE,   /* may not be cut */
        STRETCH_MARGIN,  /* vanishes at a cut */
        STRETCH_FORCED,  /* a margin that must be cut */
        STRETCH_SPANNER, /* lies across all columns */
    } kind;
} Stretch;

typedef struct {
    Stretch *stretches; /* in order, and none overlaps another */
    size_t count;
    Length bottom; /* of all the content, which may stick out of its boxes */
} Breaks;

/* They lie in the scratch arena. No lines are kept together that would be taller than `tallest`. */
Breaks column_breaks_find(Layout *layout, const Box *container, Length tallest);

static inline bool box_spans_columns(const Layout *layout, const Box *box) {
    return box_has_metrics(box) && box_is_flow_block(box) && box_style(layout, box)->spans_columns;
}

/* Of a box that is no spanner. Columns inside columns are cut only if they have been dealt out for that. */
static inline bool box_can_be_sliced(const Layout *layout, const Box *box) {
    if (!box_has_metrics(box) || box->flags & (BOX_INLINE_LEVEL | BOX_CLIPS) || box_holds_turned(box))
        return false;
    const Style *style = box_style(layout, box);
    if (style_has_columns(style) && box->first_child)
        return box->metrics->fits_outer_columns;
    bool is_solid = style->widget || style->containment & CONTAIN_SIZE;
    return !is_solid && (box->kind == BOX_BLOCK || box->kind == BOX_TABLE || box->kind == BOX_ROW_GROUP);
}
