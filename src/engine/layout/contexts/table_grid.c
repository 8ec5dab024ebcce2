/* The slots of a table's cells (CSS 2.1, 17.5), and which border wins between them (17.6.2). */
#include "engine/layout/contexts/table.h"

static const Box *table_of(const Layout *layout, const Box *box) {
    while (box->kind != BOX_TABLE)
        box = layout_box(layout, box->parent);
    return box;
}

bool table_collapses(const Layout *layout, const Box *box) {
    return box_style(layout, table_of(layout, box))->border_collapse;
}

Size table_spacing(const Layout *layout, const Box *table) {
    const Style *style = box_style(layout, table);
    return style->border_collapse ? (Size){0}
                                  : (Size){length_floor(style->border_spacing_x) * PIXEL,
                                           length_floor(style->border_spacing_y) * PIXEL};
}

Box *table_next_column(const Layout *layout, const Box *table, const Box *column) {
    if (column && !column->next && layout_box(layout, column->parent) != table)
        column = layout_box(layout, column->parent);
    Box *next = layout_box(layout, column ? column->next : table->first_child);
    while (next && next->kind != BOX_COLUMN &&
           (next->kind != BOX_COLUMN_GROUP || box_style(layout, next)->legend))
        next = layout_box(layout, next->next);
    return next && next->first_child ? layout_box(layout, next->first_child) : next;
}

/* For each column, the last cell that covered it. It grows as columns appear, so a narrow table costs little.
 */
typedef struct {
    Layout *layout;
    Box *table;
    BoxId *latest;
    uint32_t columns;
} Slots;

static bool reach_column(Slots *slots, uint32_t columns) {
    if (columns <= slots->columns)
        return true;
    uint32_t pairs = (columns + 1) / 2 - (slots->columns + 1) / 2;
    if (!ARENA_EXTEND(slots->layout->scratch, BoxId, 2 * (size_t)pairs))
        return false;
    slots->columns = columns;
    return true;
}

/* The cell that covers a column at `row`, or NULL. */
static Box *cell_at(const Slots *slots, uint32_t column, uint32_t row) {
    Box *cell = column < slots->columns ? layout_box(slots->layout, slots->latest[column]) : NULL;
    return cell && cell->metrics->cell.row + cell->metrics->cell.rows > row ? cell : NULL;
}

static int strength_of_origin(const Layout *layout, BorderSource edge) {
    static const int strengths[] = {
        [BOX_CELL] = 5, [BOX_ROW] = 4, [BOX_ROW_GROUP] = 3, [BOX_COLUMN] = 2, [BOX_COLUMN_GROUP] = 1};
    return strengths[layout_box(layout, edge.box)->kind];
}

/* Where it is shown, since a head or a foot may stand anywhere in the source. */
static int first_row_of(const Layout *layout, BorderSource edge) {
    const Box *box = layout_box(layout, edge.box);
    while (box && (box->kind == BOX_ROW_GROUP || box->kind == BOX_ROW))
        box = layout_box(layout, box->first_child);
    return box && box->kind == BOX_CELL ? (int)box->metrics->cell.row : 0;
}

int table_compare_edges(const Layout *layout, BorderSource a, BorderSource b) {
    if (!a.box || !b.box)
        return (a.box != 0) - (b.box != 0);
    int first = border_source_style(layout, a)->border_style[a.side],
        second = border_source_style(layout, b)->border_style[b.side];
    const int differences[] = {(first == BORDER_HIDDEN) - (second == BORDER_HIDDEN),
                               border_source_width(layout, a) - border_source_width(layout, b),
                               first - second, strength_of_origin(layout, a) - strength_of_origin(layout, b)};
    for (size_t i = 0; i < COUNT_OF(differences); i++)
        if (differences[i])
            return differences[i];
    int rows_apart = first_row_of(layout, b) - first_row_of(layout, a);
    return rows_apart ? rows_apart : (int)b.box - (int)a.box;
}

static void offer_edge(const Layout *layout, BorderSource *edge, BorderSource offered) {
    if (table_compare_edges(layout, offered, *edge) > 0)
        *edge = offered;
}

static BorderSource side_of(const Layout *layout, const Box *box, int side) {
    return (BorderSource){
        layout_box_id(layout, box) & 0x3FFFFFFF,
        (unsigned)(side % 2 && box_style(layout, table_of(layout, box))->is_rtl ? side + 2 : side) & 3};
}

static void share_edge(const Layout *layout, Box *earlier, Box *later, Side later_side) {
    if (!earlier || earlier == later)
        return;
    BorderSource *first = &earlier->metrics->cell.edges[(later_side + 2) % SIDE_COUNT],
                 *second = &later->metrics->cell.edges[later_side], own = *second;
    *second = side_of(layout, earlier, ((int)later_side + 2) % SIDE_COUNT);
    offer_edge(layout, second, own);
    offer_edge(layout, second, *first);
    offer_edge(layout, first, *second);
}

static void offer_column_edges(const Layout *layout, BorderSource *edge, const Box *column, int side) {
    const Box *group = layout_box(layout, column->parent);
    offer_edge(layout, edge, side_of(layout, column, side));
    if (group->kind == BOX_COLUMN_GROUP &&
        (side == SIDE_LEFT ? layout_box(layout, group->first_child) == column
                           : side != SIDE_RIGHT || !column->next))
        offer_edge(layout, edge, side_of(layout, group, side));
}

static void collapse_cell(const Slots *slots, Box *cell, const Box *row, const Box *group) {
    const Layout *layout = slots->layout;
    const Metrics *table = slots->table->metrics;
    uint32_t column = cell->metrics->cell.column, end_column = column + cell->metrics->cell.columns;
    uint32_t first_row = cell->metrics->cell.row, end_row = first_row + cell->metrics->cell.rows;
    const bool on_table[SIDE_COUNT] = {first_row == 0, end_column == table->table.columns,
                                       end_row == table->table.rows, column == 0};
    const bool on_group[SIDE_COUNT] = {layout_box(layout, group->first_child) == row, on_table[SIDE_RIGHT],
                                       end_row == group->metrics->cell.row + group->metrics->cell.rows,
                                       column == 0};
    for (int side = 0; side < SIDE_COUNT; side++) {
        BorderSource *edge = &cell->metrics->cell.edges[side];
        offer_edge(layout, edge, side_of(layout, cell, side));
        if (side == SIDE_TOP || (side == SIDE_BOTTOM ? end_row == first_row + 1 : on_table[side]))
            offer_edge(layout, edge, side_of(layout, row, side));
        if (on_group[side])
            offer_edge(layout, edge, side_of(layout, group, side));
        for (const Box *own = table_next_column(layout, slots->table, NULL);
             own && own->metrics->cell.column <= column; own = table_next_column(layout, slots->table, own))
            if (own->metrics->cell.column + own->metrics->cell.columns > column &&
                (side % 2 || on_table[side]))
                offer_column_edges(layout, edge, own, side);
        if (on_table[side])
            offer_edge(layout, edge, side_of(layout, slots->table, side));
    }
    if (column)
        share_edge(layout, cell_at(slots, column - 1, first_row), cell, SIDE_LEFT);
    Box *right = cell_at(slots, end_column, first_row);
    if (right)
        share_edge(layout, cell, right, SIDE_LEFT);
    for (; column < end_column; column++) {
        if (first_row)
            share_edge(layout, cell_at(slots, column, first_row - 1), cell, SIDE_TOP);
        slots->latest[column] = layout_box_id(layout, cell);
    }
}

static void collapse_borders(Slots *slots) {
    const Layout *layout = slots->layout;
    Metrics *table = slots->table->metrics;
    memset(slots->latest, 0, slots->columns * sizeof *slots->latest);
    FOR_EACH_ROW(layout, row, slots->table)
        FOR_EACH_CHILD(layout, cell, row)
            if (cell->metrics->cell.columns)
                collapse_cell(slots, cell, row, row_group);
    FOR_EACH_ROW(layout, row, slots->table)
        FOR_EACH_CHILD(layout, cell, row) {
            Metrics *own = cell->metrics;
            const bool on_table[SIDE_COUNT] = {
                own->cell.row == 0, own->cell.column + own->cell.columns == table->table.columns,
                own->cell.row + own->cell.rows == table->table.rows, own->cell.column == 0};
            /* So far "left" has meant the start of the row. */
            bool is_rtl = box_style(layout, slots->table)->is_rtl;
            BorderSource first = own->cell.edges[is_rtl ? SIDE_RIGHT : SIDE_LEFT];
            own->cell.edges[SIDE_RIGHT] = own->cell.edges[is_rtl ? SIDE_LEFT : SIDE_RIGHT];
            own->cell.edges[SIDE_LEFT] = first;
            for (int side = 0; side < SIDE_COUNT; side++) {
                own->border[side] = border_source_width(layout, own->cell.edges[side]) / 2;
                if (on_table[is_rtl && side % 2 ? SIDE_COUNT - side : side])
                    table->border[side] = int_max(table->border[side], own->border[side]);
            }
        }
}

/* A cell that would start past the last column allowed gets none, and so no room. */
static void assign_slots(Slots *slots, Box *row, uint32_t row_index, uint32_t rows_left) {
    Layout *layout = slots->layout;
    uint32_t column = 0;
    FOR_EACH_CHILD(layout, cell, row) {
        const Style *style = box_style(layout, cell);
        while (cell_at(slots, column, row_index))
            column++;
        uint32_t span = (uint32_t)int_min(int_clamp(style->column_span, 1, LIMIT_COLUMN_SPAN),
                                          LIMIT_TABLE_COLUMNS - (int)column);
        if (!span)
            ledger_note_exhausted(layout->scratch->ledger, "table columns");
        if (!reach_column(slots, column + span))
            span = 0;
        cell->flags |= BOX_HAS_GRID;
        cell->metrics->cell.row = row_index;
        cell->metrics->cell.rows = style->row_span > 0 && (uint32_t)style->row_span < rows_left
                                       ? (uint32_t)style->row_span
                                       : rows_left;
        cell->metrics->cell.column = (uint16_t)(span ? column : 0);
        cell->metrics->cell.columns = (uint16_t)span;
        while (span--)
            slots->latest[column++] = layout_box_id(layout, cell);
    }
}

void table_build_grid(Layout *layout, Box *table) {
    if (table->flags & BOX_HAS_GRID)
        return;
    table->flags |= BOX_HAS_GRID;
    size_t mark = layout->scratch->used;
    Slots slots = {layout, table, ARENA_EXTEND(layout->scratch, BoxId, 0), 0};
    int declared = 0;
    for (Box *column = NULL; (column = table_next_column(layout, table, column));) {
        column->metrics->cell.column = (uint16_t)declared;
        column->metrics->cell.columns =
            (uint16_t)int_min(int_clamp(box_style(layout, column)->column_span, 1, LIMIT_COLUMN_SPAN),
                              LIMIT_TABLE_COLUMNS - declared);
        declared += column->metrics->cell.columns;
        if (!dimension_is_auto(box_style(layout, column)->width))
            reach_column(&slots, (uint32_t)declared);
    }
    uint32_t row_index = 0;
    FOR_EACH_CHILD(layout, group, table) {
        if (group->kind != BOX_ROW_GROUP)
            continue;
        uint32_t rows_left = 0;
        FOR_EACH_CHILD(layout, row, group)
            rows_left++;
        group->metrics->cell.row = row_index;
        group->metrics->cell.rows = rows_left;
        FOR_EACH_CHILD(layout, row, group)
            assign_slots(&slots, row, row_index++, rows_left--);
    }
    table->metrics->table.columns = slots.columns;
    table->metrics->table.rows = row_index;
    if (table_collapses(layout, table))
        collapse_borders(&slots);
    arena_rewind(layout->scratch, mark);
}
