#include "engine/layout/contexts/grid.h"

#include "engine/layout/contexts/alignment.h"
#include "engine/style/values/packed.h"

/* Each level is laid out once more than the one around it. */
enum { DEEPEST = 4 };

bool subgrid_borrows(const Grid *grid, const Box *item, int axis) {
    const Style *style = box_style(grid->layout, item);
    return item->flags & BOX_HAS_ITEMS && style_is_grid(style) && grid->depth < DEEPEST &&
           PACKED_AT(&grid->layout->tree->names, style->grid_tracks[axis], Track, 0).kind == TRACK_SUBGRID;
}

void subgrid_attach(Grid *grid, const Grid *parent) {
    for (int axis = 0; axis < 2 && parent && parent->item && parent->item->box == grid->box; axis++) {
        if (!subgrid_borrows(parent, grid->box, axis))
            continue;
        grid->parent = parent;
        grid->depth = parent->depth + 1;
        grid->axes[axis].borrowed = parent->item->end[axis] - parent->item->start[axis];
        if (dimension_is_auto(axis ? grid->style->row_gap : grid->style->column_gap))
            grid->axes[axis].gap = parent->axes[axis].gap;
    }
}

/* What is taken from a track's start, and from its end: the subgrid's own edge, or half of its wider gap. */
static Length inset_at(const Grid *grid, int axis, int line, bool is_end) {
    Side start = alignment_grid_axis(grid->style, axis).start, side = is_end ? side_opposite(start) : start;
    if (line == (is_end ? grid->axes[axis].borrowed : 0))
        return box_edge(grid->box, side) + grid->box->metrics->margin[side];
    return (grid->axes[axis].gap - grid->parent->axes[axis].gap) / 2;
}

void subgrid_copy_tracks(Grid *grid, int axis) {
    const GridTrack *lent = grid->parent->axes[axis].tracks + grid->parent->item->start[axis];
    Length origin = length_add(lent->position, inset_at(grid, axis, 0, false));
    for (int i = 0; i < grid->axes[axis].count; i++) {
        Length before = inset_at(grid, axis, i, false), after = inset_at(grid, axis, i + 1, true);
        grid->axes[axis].tracks[i].position = length_of((double)lent[i].position + before - origin);
        grid->axes[axis].tracks[i].size = int_max(0, length_of((double)lent[i].size - before - after));
    }
}

GridItem subgrid_lend_item(const Grid *grid, GridItem item, int axis) {
    Length insets =
        length_add(inset_at(grid, axis, item.start[axis], false), inset_at(grid, axis, item.end[axis], true));
    item.least = length_add(item.least, insets);
    item.min = length_add(item.min, insets);
    item.max = length_add(item.max, insets);
    item.start[axis] += grid->parent->item->start[axis];
    item.end[axis] += grid->parent->item->start[axis];
    return item;
}
