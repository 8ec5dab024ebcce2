/* Column widths, automatic and fixed (CSS Tables 3, 3.8 and 3.9). */
#include "base/sort.h"
#include "engine/layout/contexts/table.h"

#include <math.h>

typedef struct {
    Column wants;
    uint16_t first, count;
} Spanner;

static bool has_fixed_layout(const Style *style) {
    return style->fixed_table && !dimension_is_auto(style->width);
}

static Column wants_of(Layout *layout, Box *box, bool is_fixed_layout) {
    const Style *style = box_style(layout, box);
    /* A sum of a percentage and a length counts as auto. */
    Column wants = {
        .percent = style->width.kind == DIMENSION_PERCENT && !style->width.fixed ? style->width.percent : 0,
        .is_fixed = style->width.kind == DIMENSION_FIXED};
    if (box->kind != BOX_CELL) {
        wants.max = style->width.fixed;
        wants.is_fixed &= wants.max > 0;
        return wants;
    }
    sizing_resolve_edges(layout, box, 0);
    Length edges = box_edges_across(box), added = style->border_box ? 0 : edges,
           stated = int_max(edges, style->width.fixed + added);
    WidthRange content = is_fixed_layout ? (WidthRange){0} : sizing_content_widths(layout, box);
    Length least = style->min_width.kind == DIMENSION_FIXED ? style->min_width.fixed + added : 0;
    Length most = style->max_width.kind == DIMENSION_FIXED ? style->max_width.fixed + added : LENGTH_MAX;
    wants.beyond_percent = is_fixed_layout ? added : 0;
    wants.min = is_fixed_layout ? 0 : int_clamp(length_add(content.min, edges), least, most);
    wants.max =
        int_max(wants.min, int_clamp(wants.is_fixed ? stated : length_add(content.max, edges), least, most));
    return wants;
}

static void merge(Column *column, Column wants) {
    column->min = int_max(column->min, wants.min);
    /* A stated width overrides what other cells' content would like. */
    if (wants.is_fixed == column->is_fixed)
        column->max = int_max(column->max, wants.max);
    else if (wants.is_fixed)
        column->max = wants.max;
    column->max = int_max(column->max, column->min);
    column->percent = fmaxf(column->percent, wants.percent);
    column->is_fixed |= wants.is_fixed;
}

typedef enum { GUESS_MIN, GUESS_PERCENT, GUESS_FIXED, GUESS_MAX, GUESS_COUNT } Guess;

static double guess_width(const Column *column, Guess guess, Length target) {
    if (column->percent > 0)
        return guess == GUESS_MIN
                   ? column->min
                   : fmax(column->min, (double)target * column->percent / 100 + column->beyond_percent);
    return guess >= (column->is_fixed ? GUESS_FIXED : GUESS_MAX) ? column->max : column->min;
}

/* Width beyond every column's wish goes to the first of these kinds that there is. */
static double excess_weight(const Column *column, int kind) {
    bool is_auto = !column->is_fixed && column->percent == 0;
    const double weights[] = {is_auto ? column->max : 0, is_auto && column->has_cell,
                              column->percent == 0 ? column->max : 0, column->percent, 1};
    return weights[kind];
}

/* Sets each `width` so that they add up to `target`, or to their minimum if that is more. */
static void distribute(Column *columns, size_t count, Length target) {
    double sums[GUESS_COUNT] = {0}, total_weight = 0, exact = 0;
    for (size_t i = 0; i < count; i++)
        for (int guess = 0; guess < GUESS_COUNT; guess++)
            sums[guess] += guess_width(&columns[i], (Guess)guess, target);
    int low = GUESS_MIN, kind = -1;
    while (low < GUESS_MAX && sums[low + 1] <= target)
        low++;
    while (low == GUESS_MAX && total_weight == 0 && count) {
        kind++;
        for (size_t i = 0; i < count; i++)
            total_weight += excess_weight(&columns[i], kind);
    }
    double spare = fmax(0, target - sums[low]);
    for (size_t i = 0; i < count; i++) {
        double base = guess_width(&columns[i], (Guess)low, target), before = exact;
        double share = low == GUESS_MAX ? excess_weight(&columns[i], kind) / total_weight
                       : spare > 0      ? (guess_width(&columns[i], (Guess)(low + 1), target) - base) /
                                         (sums[low + 1] - sums[low])
                                   : 0;
        exact += base + spare * share;
        columns[i].width = length_of(round(exact) - round(before));
    }
}

static void spread_percent(Column *columns, size_t count, float percent) {
    double free_max = 0, free_count = 0;
    for (size_t i = 0; i < count; i++) {
        percent -= columns[i].percent;
        free_max += columns[i].percent == 0 ? columns[i].max : 0;
        free_count += columns[i].percent == 0;
    }
    for (size_t i = 0; i < count && percent > 0; i++)
        if (columns[i].percent == 0)
            columns[i].percent =
                (float)(percent * (free_max > 0 ? columns[i].max / free_max : 1 / free_count));
}

static void spread(Column *columns, const Spanner *spanner, Length spacing) {
    columns += spanner->first;
    Length gaps = length_of((double)spacing * (spanner->count - 1));
    spread_percent(columns, spanner->count, spanner->wants.percent);
    distribute(columns, spanner->count, spanner->wants.min - gaps);
    for (size_t i = 0; i < spanner->count; i++)
        columns[i].min = int_max(columns[i].min, columns[i].width);
    distribute(columns, spanner->count, spanner->wants.max - gaps);
    for (size_t i = 0; i < spanner->count; i++)
        columns[i].max = int_max(columns[i].max, columns[i].width);
}

static int by_span(const void *a, const void *b) {
    return ((const Spanner *)a)->count - ((const Spanner *)b)->count;
}

/* With fixed layout, only <col> and the first row count, and a stated width is also the minimum. */
static void apply_fixed(Column *columns, const Box *box, Column wants, Length spacing) {
    int count = box->metrics->cell.columns, shares = box->kind == BOX_CELL ? count : 1;
    for (Column *column = columns + box->metrics->cell.column; count--; column++) {
        if (column->is_fixed || column->percent > 0)
            continue;
        Length width =
            wants.is_fixed
                ? int_max(0, length_of(((double)wants.max - (double)spacing * (shares - 1)) / shares))
                : 0;
        *column = (Column){.min = width,
                           .max = width,
                           .percent = wants.percent / (float)shares,
                           .beyond_percent = shares == 1 ? wants.beyond_percent : 0,
                           .is_fixed = wants.is_fixed,
                           .has_cell = true};
    }
}

static Column *gather_columns(Layout *layout, Box *table) {
    uint32_t count = table->metrics->table.columns;
    bool is_fixed_layout = has_fixed_layout(box_style(layout, table));
    Length spacing = table_spacing(layout, table).width;
    Column *columns = ARENA_TAKE(layout->scratch, Column, count);
    if (!columns)
        return NULL;
    for (uint32_t i = 0; i < count; i++)
        columns[i].has_cell = is_fixed_layout;
    for (Box *column = NULL; (column = table_next_column(layout, table, column));) {
        if (dimension_is_auto(box_style(layout, column)->width) ||
            column->metrics->cell.column + column->metrics->cell.columns > count)
            continue;
        if (is_fixed_layout)
            apply_fixed(columns, column, wants_of(layout, column, true), spacing);
        else
            for (int i = 0; i < column->metrics->cell.columns; i++)
                merge(&columns[column->metrics->cell.column + i], wants_of(layout, column, false));
    }
    size_t mark = layout->scratch->used, spanner_count = 0;
    Spanner *spanners = ARENA_EXTEND(layout->scratch, Spanner, 0);
    FOR_EACH_ROW(layout, row, table)
        FOR_EACH_CHILD(layout, cell, row) {
            uint16_t first = cell->metrics->cell.column, span = cell->metrics->cell.columns;
            if (!span || (is_fixed_layout && cell->metrics->cell.row))
                continue;
            Column wants = wants_of(layout, cell, is_fixed_layout);
            columns[first].has_cell = true;
            if (is_fixed_layout)
                apply_fixed(columns, cell, wants, spacing);
            else if (span == 1)
                merge(&columns[first], wants);
            else if (ARENA_EXTEND(layout->scratch, Spanner, 1))
                spanners[spanner_count++] = (Spanner){wants, first, span};
        }
    sort_stable(spanners, spanner_count, sizeof *spanners, by_span, layout->scratch);
    for (size_t i = 0; i < spanner_count; i++)
        spread(columns, &spanners[i], spacing);
    arena_rewind(layout->scratch, mark);
    float percent_left = 100;
    for (uint32_t i = 0; i < count; i++)
        percent_left -= columns[i].percent = fminf(columns[i].percent, percent_left);
    return columns;
}

/* A column that only spans reach takes no spacing. */
static bool takes_spacing(const Column *column) {
    return column->has_cell || column->is_fixed || column->percent > 0;
}

static Length total_spacing(const Layout *layout, const Box *table, const Column *columns) {
    double gaps = 0;
    for (uint32_t i = 0; i < table->metrics->table.columns; i++)
        gaps += takes_spacing(&columns[i]);
    return length_of(gaps > 0 ? (gaps + 1) * table_spacing(layout, table).width : 0);
}

static bool is_inside_cell(const Layout *layout, const Box *box) {
    while (box && box->kind != BOX_CELL)
        box = layout_box(layout, box->parent);
    return box;
}

WidthRange table_content_widths(Layout *layout, Box *table) {
    size_t mark = layout->scratch->used;
    const Column *columns = gather_columns(layout, table);
    if (!columns)
        return (WidthRange){0};
    double min = 0, max = 0, percent = 0, other_max = 0, for_percent = 0;
    for (uint32_t i = 0; i < table->metrics->table.columns; i++) {
        min += columns[i].min;
        max += columns[i].max;
        percent += columns[i].percent;
        if (columns[i].percent > 0)
            for_percent = fmax(for_percent, columns[i].max * 100.0 / columns[i].percent);
        else
            other_max += columns[i].max;
    }
    /* Percentages widen the table until every column's content fits its share. A cell does not grow for that.
     */
    for_percent = fmax(for_percent, percent < 100   ? other_max * 100 / (100 - percent)
                                    : other_max > 0 ? LENGTH_MAX / 16.0
                                                    : 0);
    if (!is_inside_cell(layout, table) || dimension_is_auto(box_style(layout, table)->width))
        max = fmax(max, for_percent);
    Length spacing = total_spacing(layout, table, columns);
    WidthRange range = {length_of(min + spacing), length_of(max + spacing)};
    arena_rewind(layout->scratch, mark);
    FOR_EACH_CHILD(layout, caption, table)
        if (caption->kind == BOX_CAPTION)
            range.min =
                int_max(range.min, sizing_contribution(layout, caption).min - box_edges_across(table));
    return range;
}

Column *table_size_columns(Layout *layout, Box *table) {
    Column *columns = gather_columns(layout, table);
    if (!columns)
        return NULL;
    Length spacing = table_spacing(layout, table).width, x = box_edge(table, SIDE_LEFT);
    distribute(columns, table->metrics->table.columns,
               table->area.width - box_edges_across(table) - total_spacing(layout, table, columns));
    for (uint32_t i = 0; i < table->metrics->table.columns; i++) {
        columns[i].x = length_add(x, takes_spacing(&columns[i]) ? spacing : 0);
        x = length_add(columns[i].x, columns[i].width);
    }
    return columns;
}
