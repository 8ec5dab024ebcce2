/* Columns are sized from the items' widths, the items are laid out in them, and rows are sized from the
 * heights that this gives (CSS Grid 1, 11.1). */
#include "engine/layout/contexts/grid.h"

#include "engine/layout/contexts/alignment.h"
#include "engine/layout/flow.h"

#define FOR_EACH_ITEM(item, grid) \
    for (GridItem *item = (grid)->items; item < (grid)->items + (grid)->count; item++)

static Grid grid_of(Layout *layout, Box *box, Length width, Length height) {
    const Style *style = box_style(layout, box);
    Grid grid = {
        .layout = layout,
        .box = box,
        .style = style,
        .axes = {{.size = width, .gap = int_max(0, dimension_resolve(style->column_gap, int_max(0, width)))},
                 {.size = height, .gap = int_max(0, dimension_resolve(style->row_gap, int_max(0, height)))}}};
    subgrid_attach(&grid, layout->grid);
    return grid;
}

/* 6.6: an item is as small as its content only in tracks that leave their least size to it. */
static Length least_contribution(const Grid *grid, const GridItem *item, int axis) {
    const Box *box = item->box;
    const Style *style = box_style(grid->layout, box);
    Dimension size = axis ? style->height : style->width, least = axis ? style->min_height : style->min_width;
    Length edges = axis ? box_edges_down(box) : box_edges_across(box),
           margins = box->metrics->margin[!axis] + box->metrics->margin[!axis + 2];
    if (size.kind != DIMENSION_AUTO && size.kind != DIMENSION_PERCENT)
        return item->min;
    bool is_automatic = dimension_is_auto(least) && !(box->flags & BOX_CLIPS), has_auto_track = false;
    double most = -grid->axes[axis].gap;
    for (int i = item->start[axis]; i < item->end[axis]; i++) {
        const GridTrack *track = &grid->axes[axis].tracks[i];
        has_auto_track |= track->least.kind == DIMENSION_AUTO;
        is_automatic &= track->most.kind != DIMENSION_NUMBER || item->end[axis] - item->start[axis] == 1;
        most += track->most.kind == DIMENSION_FIXED && !track->fits_content
                    ? (double)track->most.fixed + grid->axes[axis].gap
                    : LENGTH_MAX;
    }
    Length stated = int_max(edges, least.fixed + (style->border_box ? 0 : edges)) + margins;
    return is_automatic && has_auto_track ? int_clamp(item->min, stated, length_of(most)) : stated;
}

/* From here until the next call, a subgrid that is this item finds its parent. */
static void attend_to(Grid *grid, GridItem *item) {
    grid->item = item;
    grid->layout->grid = grid;
    /* The tracks that it borrows may have changed, though its own size has not. */
    if (subgrid_borrows(grid, item->box, 0) || subgrid_borrows(grid, item->box, 1)) {
        item->box->flags &= (uint16_t)~BOX_LAID_OUT;
        item->box->metrics->natural_for = 0;
    }
}

/* INDEFINITE unless each of its rows has a fixed height. */
static Length stated_rows_of(const Grid *grid, const GridItem *item) {
    const GridAxis *rows = &grid->axes[1];
    Length height = -rows->gap;
    for (int i = item->start[1]; i < item->end[1]; i++) {
        if (rows->tracks[i].most.kind != DIMENSION_FIXED)
            return INDEFINITE;
        height = length_add(height, length_add(rows->tracks[i].most.fixed, rows->gap));
    }
    return height;
}

/* Lines that run down take more width the less height they have. */
static WidthRange widths_of(const Grid *grid, const GridItem *item) {
    Box *box = item->box;
    WidthRange range = sizing_contribution(grid->layout, box);
    Space space = {0, INDEFINITE, box_turn(box) == TURN_CROSSWISE ? stated_rows_of(grid, item) : INDEFINITE};
    if (space.height == INDEFINITE)
        return range;
    Length width = length_add(sizing_width(grid->layout, box, space, 0, WIDTH_SHRINKS),
                              box->metrics->margin[SIDE_LEFT] + box->metrics->margin[SIDE_RIGHT]);
    return (WidthRange){width, width};
}

static void measure_widths(Grid *grid) {
    bool needs_content = grid->axes[0].borrowed;
    for (int i = 0; i < grid->axes[0].count; i++) {
        const GridTrack *track = &grid->axes[0].tracks[i];
        needs_content |= grid->axes[0].size == INDEFINITE || track->least.kind > DIMENSION_PERCENT ||
                         track->fits_content ||
                         (track->most.kind > DIMENSION_PERCENT && track->most.kind != DIMENSION_NUMBER);
    }
    FOR_EACH_ITEM(item, grid) {
        bool is_measured = needs_content && !subgrid_borrows(grid, item->box, 0);
        WidthRange range = is_measured ? widths_of(grid, item) : (WidthRange){0};
        item->min = range.min;
        item->max = range.max;
        item->least = least_contribution(grid, item, 0);
    }
}

static void settle_columns(Grid *grid);
static void measure_heights(Grid *grid);

/* Recursion is as deep as the box tree. */
static size_t count_within(const Layout *layout, const Box *container) {
    size_t count = 0;
    FOR_EACH_CHILD(layout, child, container)
        count += 1 + (child->flags & BOX_HAS_ITEMS ? count_within(layout, child) : 0);
    return count;
}

/* Appends the measured items that size the tracks. A subgrid's own stand in its place. */
static void gather_contributions(Grid *grid, int axis, GridItem *all, size_t *count) {
    Layout *layout = grid->layout;
    FOR_EACH_ITEM(item, grid) {
        if (!subgrid_borrows(grid, item->box, axis)) {
            all[(*count)++] = *item;
            continue;
        }
        size_t mark = layout->scratch->used, first = *count;
        attend_to(grid, item);
        if (!axis)
            sizing_resolve_edges(layout, item->box, 0);
        Length width = axis ? int_max(0, item->box->area.width - box_edges_across(item->box)) : INDEFINITE;
        Grid inner = grid_of(layout, item->box, width, INDEFINITE);
        if (grid_place_items(&inner)) {
            (axis ? settle_columns : measure_widths)(&inner);
            if (axis)
                measure_heights(&inner);
            gather_contributions(&inner, axis, all, count);
        }
        for (size_t i = first; i < *count; i++)
            all[i] = subgrid_lend_item(&inner, all[i], axis);
        layout->grid = grid;
        arena_rewind(layout->scratch, mark);
    }
}

/* The same tracks, with the items that size them along that axis. */
static Grid with_contributions(Grid *grid, int axis) {
    Grid sized = *grid;
    bool has_subgrid = false;
    FOR_EACH_ITEM(item, grid)
    has_subgrid |= subgrid_borrows(grid, item->box, axis);
    GridItem *all = has_subgrid
                        ? ARENA_TAKE(grid->layout->scratch, GridItem, count_within(grid->layout, grid->box))
                        : NULL;
    if (all) {
        sized.items = all;
        sized.count = 0;
        gather_contributions(grid, axis, all, &sized.count);
    }
    return sized;
}
WidthRange grid_content_widths(Layout *layout, Box *container) {
    size_t mark = layout->scratch->used;
    Grid grid = grid_of(layout, container, INDEFINITE, INDEFINITE);
    const Grid *outer = layout->grid;
    WidthRange range = {0};
    if (grid_place_items(&grid)) {
        measure_widths(&grid);
        Grid sized = with_contributions(&grid, 0);
        range.min = grid_size_tracks(&sized, 0, 0);
        range.max = grid_size_tracks(&sized, 0, INDEFINITE);
    }
    layout->grid = outer;
    arena_rewind(layout->scratch, mark);
    return range;
}

static void position_tracks(Grid *grid, int axis, Length spare) {
    const GridAxis *own = &grid->axes[axis];
    size_t count = 0;
    for (int i = 0; i < own->count; i++)
        count += !own->tracks[i].is_collapsed;
    Length between,
        position = alignment_distribute(axis ? grid->style->align_content : grid->style->justify_content,
                                        spare, count, alignment_grid_axis(grid->style, axis), &between);
    for (GridTrack *track = own->tracks; track < own->tracks + own->count; track++) {
        track->position = position;
        position =
            track->is_collapsed ? position : length_of((double)position + track->size + own->gap + between);
    }
}

static Length area_size(const Grid *grid, const GridItem *item, int axis) {
    const GridTrack *first = &grid->axes[axis].tracks[item->start[axis]],
                    *last = &grid->axes[axis].tracks[item->end[axis] - 1];
    return int_max(0, length_of((double)last->position + last->size - first->position));
}

static uint8_t placement_of(const Grid *grid, const GridItem *item, int axis) {
    return alignment_of_item(grid->style, box_style(grid->layout, item->box), !axis,
                             alignment_grid_axis(grid->style, axis));
}

/* Pictures keep their own size unless they are told to stretch, and so does the height of what has a ratio.
 */
static bool stretches(const Grid *grid, const GridItem *item, int axis) {
    const Style *style = box_style(grid->layout, item->box);
    uint8_t placement = placement_of(grid, item, axis);
    bool has_own_size = item->box->kind == BOX_PICTURE ||
                        (style->aspect_ratio != 0 && (axis || !dimension_is_auto(style->height)));
    if (subgrid_borrows(grid, item->box, axis))
        return true;
    return (placement == PLACE_STRETCH || (placement < PLACE_STRETCH && !has_own_size)) &&
           dimension_is_auto(axis ? style->height : style->width) &&
           !dimension_is_auto(style->margin[!axis]) && !dimension_is_auto(style->margin[!axis + 2]);
}

static void set_width(const Grid *grid, GridItem *item, Space area) {
    flow_set_width(item->box, sizing_width(grid->layout, item->box, area, area.width,
                                           stretches(grid, item, 0) ? WIDTH_STRETCHES : WIDTH_SHRINKS));
}

static Length baseline_shift(const Grid *grid, const GridItem *item) {
    return placement_of(grid, item, 1) == PLACE_BASELINE
               ? grid->axes[1].tracks[item->start[1]].baseline - item->baseline
               : 0;
}

static void measure_heights(Grid *grid) {
    FOR_EACH_ITEM(item, grid) {
        Space area = {0, area_size(grid, item, 0), INDEFINITE};
        GridTrack *row = &grid->axes[1].tracks[item->start[1]];
        sizing_resolve_edges(grid->layout, item->box, area.width);
        set_width(grid, item, area);
        attend_to(grid, item);
        if (!subgrid_borrows(grid, item->box, 1))
            item->baseline = alignment_baseline(item->box, flow_measure_root(grid->layout, item->box, area));
        if (placement_of(grid, item, 1) == PLACE_BASELINE)
            row->baseline = int_max(row->baseline, item->baseline);
    }
    FOR_EACH_ITEM(item, grid) {
        item->min = item->max = length_add(box_outer_height(item->box), baseline_shift(grid, item));
        item->least = least_contribution(grid, item, 1);
    }
}

/* Of a box with a ratio and no size, the side that is stretched the more firmly gives the other. */
static bool follows_row(const Grid *grid, const GridItem *item) {
    const Style *style = box_style(grid->layout, item->box);
    uint8_t across = placement_of(grid, item, 0), down = placement_of(grid, item, 1);
    if (item->box->kind == BOX_PICTURE)
        return sizing_ratio(grid->layout, item->box) > 0 && dimension_is_auto(style->width) &&
               dimension_is_auto(style->max_width) && stretches(grid, item, 1) && !stretches(grid, item, 0);
    return item->box->kind == BOX_BLOCK && style->aspect_ratio != 0 && dimension_is_auto(style->width) &&
           dimension_is_auto(style->height) && dimension_is_auto(style->max_width) &&
           !dimension_is_auto(style->margin[SIDE_TOP]) && !dimension_is_auto(style->margin[SIDE_BOTTOM]) &&
           (down == PLACE_STRETCH ? across != PLACE_STRETCH : down < PLACE_STRETCH && across > PLACE_STRETCH);
}

static void finish_item(const Grid *grid, GridItem *item) {
    Box *box = item->box;
    Space area = {0, area_size(grid, item, 0), area_size(grid, item, 1)};
    Length around = box->metrics->margin[SIDE_TOP] + box->metrics->margin[SIDE_BOTTOM] + box_edges_down(box),
           height = sizing_clamp_height(grid->layout, box, area, length_add(area.height, -around));
    if (follows_row(grid, item))
        flow_set_width(box,
                       length_add(sizing_width_by_ratio(grid->layout, box, height), box_edges_across(box)));
    else
        set_width(grid, item, area);
    flow_layout_root(grid->layout, box, area,
                     follows_row(grid, item) || stretches(grid, item, 1) ? height : INDEFINITE);
    for (int axis = 0; axis < 2; axis++) {
        Direction direction = alignment_grid_axis(grid->style, axis);
        Length spare = axis ? length_add(area.height, -box_outer_height(box))
                            : length_add(area.width, -box_outer_width(box));
        Length offset = length_add(
            axis ? baseline_shift(grid, item) : 0,
            alignment_offset(box_style(grid->layout, box), placement_of(grid, item, axis), spare, direction));
        alignment_place(grid->box, box, direction.start,
                        length_add(grid->axes[axis].tracks[item->start[axis]].position, offset),
                        grid->axes[axis].size);
        box->metrics->sticky_room = length_of((double)box->area.height + spare - offset);
    }
}

static void settle_columns(Grid *grid) {
    Length width = grid->axes[0].size;
    if (grid->axes[0].borrowed) {
        subgrid_copy_tracks(grid, 0);
        return;
    }
    measure_widths(grid);
    Grid sized = with_contributions(grid, 0);
    position_tracks(grid, 0, width - grid_size_tracks(&sized, 0, width));
}

/* Returns the height that they take. */
static Length settle_rows(Grid *grid, Space space) {
    GridAxis *rows = &grid->axes[1];
    if (rows->borrowed) {
        subgrid_copy_tracks(grid, 1);
        return int_max(0, rows->size);
    }
    Grid sized = with_contributions(grid, 1);
    Length used = grid_size_tracks(&sized, 1, rows->size);
    if (rows->size == INDEFINITE) {
        rows->size = sizing_clamp_height(grid->layout, grid->box, space, used);
        rows->gap = int_max(0, dimension_resolve(grid->style->row_gap, rows->size));
        bool has_changed = rows->size != used || rows->gap != sized.axes[1].gap;
        sized.axes[1] = *rows;
        used = has_changed ? grid_size_tracks(&sized, 1, rows->size) : used;
        position_tracks(grid, 1, rows->size - used);
        return rows->size;
    }
    position_tracks(grid, 1, rows->size - used);
    return used;
}

static Length lay_out_items(Grid *grid, Space space) {
    settle_columns(grid);
    measure_heights(grid);
    Length used = settle_rows(grid, space);
    const GridItem *first = grid->count ? grid->items : NULL;
    FOR_EACH_ITEM(item, grid) {
        attend_to(grid, item);
        finish_item(grid, item);
        if (item->start[1] < first->start[1] ||
            (item->start[1] == first->start[1] && item->start[0] < first->start[0]))
            first = item;
    }
    if (first)
        flow_take_baseline(grid->box, first->box);
    return int_max(used, grid->axes[1].size);
}

Length grid_layout(Layout *layout, Box *container, Space space, Length height) {
    size_t mark = layout->scratch->used;
    Grid grid =
        grid_of(layout, container, int_max(0, container->area.width - box_edges_across(container)), height);
    const Grid *outer = layout->grid;
    Length used = grid_place_items(&grid) ? lay_out_items(&grid, space) : 0;
    layout->grid = outer;
    arena_rewind(layout->scratch, mark);
    return used;
}
