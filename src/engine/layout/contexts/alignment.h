/* Sharing out spare room, as flex and grid containers both do (CSS Box Alignment 3). */
#pragma once

#include "engine/layout/box.h"

/* An axis, by the side that things are laid out from, and the side that its text starts from. */
typedef struct {
    Side start, text_start;
} Direction;

typedef struct {
    Direction main, cross;
} FlexAxes;

static inline Side side_opposite(Side side) {
    return (Side)((side + 2) % SIDE_COUNT);
}

FlexAxes alignment_flex_axes(const Style *style);

/* Axis 0 runs across. */
static inline Direction alignment_grid_axis(const Style *style, int axis) {
    Side start = axis ? SIDE_TOP : style->is_rtl ? SIDE_RIGHT : SIDE_LEFT;
    return (Direction){start, start};
}

/* An item's align-self, or with `justifies` its justify-self, once the container has had its say. */
uint8_t alignment_of_item(const Style *container, const Style *item, bool justifies, Direction direction);

/* Where the first of `count` things goes, and in `between` the space added after each. */
Length alignment_distribute(uint8_t placement, Length spare, size_t count, Direction direction,
                            Length *between);

/* Where one item goes. Its auto margins come before its alignment. */
Length alignment_offset(const Style *item, uint8_t placement, Length spare, Direction direction);

/* Puts the margin box `offset` from the `start` side of the container's content, which is `whole` long. */
void alignment_place(const Box *container, Box *item, Side start, Length offset, Length whole);

/* Where the margin box of an absolutely positioned child goes if it has no offsets, on the page. */
Point alignment_static_position(const Layout *layout, const Box *container, const Box *child);

static inline Length alignment_baseline(const Box *item, Length baseline) {
    return length_add(item->metrics->margin[SIDE_TOP],
                      baseline != NO_BASELINE ? baseline : item->area.height);
}
