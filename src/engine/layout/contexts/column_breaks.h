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

/* What is inside a root has its own coordinates, and moves with it. */
static inline bool box_can_be_sliced(const Layout *layout, const Box *box) {
    bool is_solid =
        box->flags & (BOX_INLINE_LEVEL | BOX_CLIPS) || (box->flags & BOX_IS_ROOT && box->first_child);
    return box->kind == BOX_BLOCK && !is_solid && !box_spans_columns(layout, box);
}
