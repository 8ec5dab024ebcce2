/* Row heights, and the positions of a table's parts (CSS 2.1, 17.4 and 17.5.3). */
#include "engine/layout/contexts/table.h"

#include "engine/layout/flow.h"

typedef struct {
    Length y, height, baseline, descent;
    bool is_fixed;
} Row;

typedef struct {
    Layout *layout;
    Box *box;
    const Column *columns;
    Row *rows;
    Length spacing; /* between rows */
} Table;

static bool aligns_on_baseline(const Style *style) {
    uint32_t keyword = style->vertical_align.keyword;
    return keyword != VERTICAL_TOP && keyword != VERTICAL_MIDDLE && keyword != VERTICAL_BOTTOM;
}

static Length baseline_of(const Box *cell) {
    return cell->metrics->first_baseline != NO_BASELINE ? cell->metrics->first_baseline
                                                        : cell->area.height - box_edge(cell, SIDE_BOTTOM);
}

static Length least_height_of(const Table *table, const Box *cell) {
    const Style *style = box_style(table->layout, cell);
    bool includes_edges = style->border_box || table->layout->tree->mode == MODE_QUIRKS;
    return int_max(cell->area.height, style->height.kind == DIMENSION_FIXED
                                          ? style->height.fixed + (includes_edges ? 0 : box_edges_down(cell))
                                          : 0);
}

static void set_column_span(const Table *table, Box *box) {
    uint32_t first = box->metrics->cell.column,
             end = (uint32_t)int_min((int)first + box->metrics->cell.columns,
                                     (int)table->box->metrics->table.columns);
    box->area.x = first < end ? table->columns[first].x : 0;
    box->area.width =
        first < end ? length_add(table->columns[end - 1].x - box->area.x, table->columns[end - 1].width) : 0;
    if (box_style(table->layout, table->box)->is_rtl)
        box->area.x = length_add(table->box->area.width + box_edge(table->box, SIDE_LEFT) -
                                     box_edge(table->box, SIDE_RIGHT),
                                 -length_add(box->area.x, box->area.width));
}

static void lay_out_cell(const Table *table, Box *cell) {
    Row *row = &table->rows[cell->metrics->cell.row];
    const Style *style = box_style(table->layout, cell);
    sizing_resolve_edges(table->layout, cell, table->box->area.width);
    set_column_span(table, cell);
    cell->flags &= (uint16_t)~BOX_LAID_OUT;
    flow_layout_root(table->layout, cell, (Space){0, table->box->area.width, INDEFINITE}, INDEFINITE);
    bool has_baseline = aligns_on_baseline(style) && cell->first_child;
    if (has_baseline)
        row->baseline = int_max(row->baseline, baseline_of(cell));
    if (cell->metrics->cell.rows > 1)
        return;
    if (has_baseline)
        row->descent = int_max(row->descent, cell->area.height - baseline_of(cell));
    row->height =
        int_max(int_max(row->height, least_height_of(table, cell)), length_add(row->baseline, row->descent));
    row->is_fixed |= style->height.kind == DIMENSION_FIXED;
}

/* Grows `count` rows to `height` in all: those without a stated height first, in proportion. */
static void stretch_rows(const Table *table, Row *rows, uint32_t count, Length height) {
    double missing = height - (double)table->spacing * (count - 1.0), weights[4] = {0};
    for (uint32_t i = 0; i < count; i++) {
        missing -= rows[i].height;
        weights[0] += rows[i].is_fixed ? 0 : rows[i].height;
        weights[1] += !rows[i].is_fixed;
        weights[2] += rows[i].height;
        weights[3]++;
    }
    int kind = 0;
    while (kind < 3 && weights[kind] == 0)
        kind++;
    for (uint32_t i = 0; i < count && missing > 0; i++) {
        double weight = kind < 2 && rows[i].is_fixed ? 0 : kind % 2 ? 1 : rows[i].height;
        Length share = weight > 0 ? length_of(missing * weight / weights[kind]) : 0;
        weights[kind] -= weight;
        missing -= share;
        rows[i].height = length_add(rows[i].height, share);
    }
}

static void size_rows(const Table *table, Length least_height) {
    Layout *layout = table->layout;
    Row *next = table->rows;
    FOR_EACH_ROW(layout, row, table->box) {
        Dimension height = box_style(layout, row)->height;
        *next++ =
            (Row){.height = dimension_resolve(height, least_height), .is_fixed = !dimension_is_auto(height)};
        FOR_EACH_CHILD(layout, cell, row)
            lay_out_cell(table, cell);
    }
    FOR_EACH_ROW(layout, row, table->box)
        FOR_EACH_CHILD(layout, cell, row)
            if (cell->metrics->cell.rows > 1)
                stretch_rows(table, &table->rows[cell->metrics->cell.row], cell->metrics->cell.rows,
                             least_height_of(table, cell));
    stretch_rows(table, table->rows, table->box->metrics->table.rows, least_height - 2 * table->spacing);
}

static void place_cell(const Table *table, Box *cell) {
    const Row *first = &table->rows[cell->metrics->cell.row], *last = first + cell->metrics->cell.rows - 1;
    const Style *style = box_style(table->layout, cell);
    Length height = length_add(last->y - first->y, last->height), spare = height - cell->area.height;
    cell->metrics->content_shift = aligns_on_baseline(style) ? int_max(0, first->baseline - baseline_of(cell))
                                   : style->vertical_align.keyword == VERTICAL_MIDDLE ? spare / 2
                                   : style->vertical_align.keyword == VERTICAL_BOTTOM ? spare
                                                                                      : 0;
    cell->area.y = first->y;
    cell->area.height = height;
}

/* Returns where the grid ends. */
static Length place_rows(const Table *table, Length top) {
    Layout *layout = table->layout;
    const Metrics *metrics = table->box->metrics;
    Length y = length_add(top, metrics->table.rows ? table->spacing : 0), first_y = y;
    for (uint32_t i = 0; i < metrics->table.rows; i++) {
        table->rows[i].y = y;
        y = length_add(y, length_add(table->rows[i].height, table->spacing));
    }
    const Column *last = metrics->table.columns ? &table->columns[metrics->table.columns - 1] : NULL;
    Area across = {last ? table->columns[0].x : box_edge(table->box, SIDE_LEFT), first_y,
                   last ? length_add(last->x - table->columns[0].x, last->width) : 0, 0};
    const Row *next = table->rows;
    FOR_EACH_CHILD(layout, group, table->box) {
        if (group->kind == BOX_CAPTION)
            continue;
        group->area = across;
        if (group->kind != BOX_ROW_GROUP)
            continue;
        if (group->first_child)
            group->area.y = next->y;
        FOR_EACH_CHILD(layout, row, group) {
            row->area = (Area){across.x, next->y, across.width, next->height};
            group->area.height = length_add(next->y - group->area.y, next->height);
            next++;
            FOR_EACH_CHILD(layout, cell, row)
                place_cell(table, cell);
        }
    }
    for (Box *column = NULL; (column = table_next_column(layout, table->box, column));) {
        column->area = (Area){0, first_y, 0, int_max(0, y - first_y - table->spacing)};
        set_column_span(table, column);
        Box *group = layout_box(layout, column->parent);
        if (group == table->box)
            continue;
        if (layout_box(layout, group->first_child) == column)
            group->area = column->area;
        Length right = int_max(length_add(group->area.x, group->area.width),
                               length_add(column->area.x, column->area.width));
        group->area.x = int_min(group->area.x, column->area.x);
        group->area.width = length_add(right, -group->area.x);
    }
    return y;
}

/* Stacks the captions of one side from `y`, and returns where they end. */
static Length place_captions(Layout *layout, Box *table, int side, Length y) {
    Space space = {0, table->area.width, INDEFINITE};
    FOR_EACH_CHILD(layout, caption, table) {
        const Style *style = box_style(layout, caption);
        if (caption->kind != BOX_CAPTION ||
            (style->legend ? style->legend == LEGEND_BOTTOM : style->caption_side) != side)
            continue;
        sizing_resolve_edges(layout, caption, space.width);
        caption->area.width = sizing_width(layout, caption, space, space.width, WIDTH_FILLS);
        caption->flags &= (uint16_t)~BOX_LAID_OUT;
        flow_layout_root(layout, caption, space, INDEFINITE);
        sizing_align_in_room(layout, caption, space.width);
        caption->area.x = caption->metrics->margin[SIDE_LEFT];
        caption->area.y = length_add(y, caption->metrics->margin[SIDE_TOP]);
        y = length_add(y, box_outer_height(caption));
    }
    return y;
}

static Length first_row_baseline(const Table *table) {
    FOR_EACH_ROW(table->layout, row, table->box) {
        Length bottom = table->rows[0].height;
        if (row->first_child)
            bottom -= box_edge(layout_box(table->layout, row->first_child), SIDE_BOTTOM);
        return length_add(table->rows[0].y, table->rows[0].baseline ? table->rows[0].baseline : bottom);
    }
    return NO_BASELINE;
}

void table_layout(Layout *layout, Box *box, Length least_height) {
    size_t mark = layout->scratch->used;
    Metrics *metrics = box->metrics;
    Table table = {layout, box, table_size_columns(layout, box), NULL, table_spacing(layout, box).height};
    table.rows = ARENA_TAKE(layout->scratch, Row, metrics->table.rows);
    metrics->table.above = place_captions(layout, box, CAPTION_TOP, 0);
    Length top = length_add(metrics->table.above, box_edge(box, SIDE_TOP)),
           bottom = length_add(top, least_height);
    if (table.columns && table.rows) {
        size_rows(&table, least_height);
        bottom = int_max(bottom, place_rows(&table, top));
        metrics->first_baseline = metrics->last_baseline = first_row_baseline(&table);
    }
    bottom = length_add(bottom, box_edge(box, SIDE_BOTTOM));
    box->area.height = place_captions(layout, box, CAPTION_BOTTOM, bottom);
    metrics->table.below = box->area.height - bottom;
    arena_rewind(layout->scratch, mark);
}
