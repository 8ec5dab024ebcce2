/* Block formatting contexts: blocks one below another, with collapsing margins (CSS 2.1, 8.3.1 and 9.4.1).
 *
 * A block's top is not known until something inside it stops margins from collapsing. Until then
 * the block, and any floats that start in it, wait on a list. */
#pragma once

#include "engine/layout/floats.h"
#include "engine/layout/sizing.h"

typedef struct {
    BoxId box;
    Span within; /* of a float */
} Waiting;

typedef struct {
    Layout *layout;
    Floats floats;
    Length y;                  /* the end of the content so far */
    Length positive, negative; /* the largest of each among the margins that follow it */
    Length floor;              /* what comes next may be no higher, because it clears floats */
    Length last_ink;           /* where the last text or border ends: ruby may reach up as far as that */
    uint32_t first_waiting;
    Length first_baseline, last_baseline;
    bool drops_default_margins; /* in quirks mode, at the start of the body or a cell */
    Length kept_positive;       /* `positive` without such margins */
    Box *markers[4];            /* list markers that the next line takes */
    int marker_count;
    Space across_columns;             /* where a spanner goes; of no width if there are no columns */
    Length column_top, column_height; /* the height is 0 unless the columns are filled one by one */
    int lines_left;                   /* before a line clamp cuts the content off; not positive without one */
    Length clamp;                     /* where it did; or 0 */
    StyleId first_line_style,
        first_line_base; /* the ::first-line for the next line, and its element's style */
} Flow;

/* Lays out the inside of a formatting context's root whose edges and width are set, and sets its height.
 * `forced_height` is a content height that overrides the style, or INDEFINITE. */
void flow_layout_root(Layout *layout, Box *box, Space space, Length forced_height);
/* Sets a root's width. Its layout is kept if that is unchanged. */
void flow_set_width(Box *box, Length width);
/* The height that a root's content needs at its width, whatever its style says. */
Length flow_natural_height(Layout *layout, Box *box, Space space);
/* Sets the height that flow_layout_root would, and returns the first baseline. Both are remembered for the
 * width, which is what keeps nested flex and grid containers from taking exponential time. */
Length flow_measure_root(Layout *layout, Box *box, Space space);

/* Like a forced height, but one that percentages inside cannot refer to. */
void flow_layout_stretched(Layout *layout, Box *box, Space space, Length height);

/* A flex or grid container has the baseline of one of its items. */
void flow_take_baseline(Box *container, const Box *item);

/* flow_layout_root for a float or an inline block, starting with its edges and width. */
void flow_layout_shrunk(Layout *layout, Box *box, Space space);

/* Adds an in-flow block. */
void flow_add_block(Flow *flow, Box *box, Space space);
/* Adds a float that starts before any content of its line. */
void flow_add_float(Flow *flow, Box *box, Space space);
/* For an absolute box before any content, whose place in the flow moves with the top of its parent. */
void flow_add_absolute(Flow *flow, Box *box);

/* Where content would start now. */
Length flow_next_y(const Flow *flow);
/* Ends margin collapsing, and gives everything that waits its position. */
void flow_settle(Flow *flow);
/* Notes a baseline, and hangs the waiting list markers on it, `indent` further in. */
void flow_add_baseline(Flow *flow, Length baseline, Length indent);
