#include "sources/data/grid.h"

static Slice trimmed(Slice text) {
    static const char no_break_space[] = "\u00A0";
    text = slice_trim(text);
    while (slice_starts_with(text, no_break_space))
        text = slice_trim(slice_skip(text, 2));
    while (slice_ends_with(text, no_break_space))
        text = slice_trim(slice_head(text, text.length - 2));
    return text;
}

void grid_add_cell(CellGrid *grid, size_t column, Cell cell) {
    cell.text = trimmed(cell.text);
    if (!cell.text.length && cell.columns <= 1 && cell.rows <= 1)
        return;
    if (column >= LIMIT_DATA_COLUMNS && cell.text.length)
        intake_fail(grid->intake, cell.at, "a table may have only %d columns", LIMIT_DATA_COLUMNS);
    /* What a merged cell covers may still hold text of its own, which nobody sees. */
    size_t end = column + (size_t)(cell.columns > 1 ? cell.columns : 1);
    for (size_t at = column; at < end && at < LIMIT_DATA_COLUMNS && !grid->row[at].is_taken; at++) {
        grid->row[at] = (Slot){cell, column, .is_taken = true};
        grid->end = at < grid->end ? grid->end : at + 1;
    }
}

static bool is_seen(const CellGrid *grid, size_t column) {
    return grid->row[column].cell.text.length && !grid->is_hidden[column];
}

static bool has_own_cell(const CellGrid *grid) {
    for (size_t column = 0; column < grid->end; column++)
        if (is_seen(grid, column) && !grid->row[column].is_from_above)
            return true;
    return false;
}

static void add_line(CellGrid *grid) {
    Arena *scratch = &grid->intake->scratch;
    Line *line = ARENA_TAKE(scratch, Line, 1);
    if (!line)
        return;
    Entry **link = &line->first;
    const Slot *previous = NULL;
    size_t own_cells = 0;
    for (size_t column = 0; column < grid->end; column++) {
        Slot *slot = &grid->row[column];
        Entry *entry = is_seen(grid, column) ? ARENA_TAKE(scratch, Entry, 1) : NULL;
        if (!entry)
            continue;
        *entry = (Entry){NULL, slot->cell.text, column, slot->cell.is_struck,
                         previous && previous->origin == slot->origin};
        *link = entry;
        link = &entry->next;
        own_cells += !entry->is_covered;
        line->at = previous ? line->at : slot->cell.at;
        line->width++;
        line->end = column + 1;
        slot->is_from_above = true;
        previous = slot;
    }
    if (!line->first)
        return;
    line->width = own_cells == 1 ? 1 : line->width;
    line->follows_gap = grid->follows_gap;
    *(grid->first ? &grid->last->next : &grid->first) = line;
    grid->last = line;
}

/* Only what is merged further down stays. */
static void move_down(CellGrid *grid, int rows) {
    size_t end = 0;
    for (size_t column = 0; column < grid->end; column++) {
        Slot *slot = &grid->row[column];
        if (slot->cell.rows > rows) {
            slot->cell.rows -= rows;
            end = column + 1;
        } else {
            *slot = (Slot){0};
        }
    }
    grid->end = end;
}

void grid_end_row(CellGrid *grid, RowVisibility visibility) {
    if (visibility == ROW_SHOWN) {
        bool is_line = has_own_cell(grid);
        if (is_line)
            add_line(grid);
        grid->follows_gap = !is_line;
    }
    move_down(grid, 1);
}

void grid_skip_rows(CellGrid *grid, int count) {
    if (count <= 0)
        return;
    move_down(grid, count);
    grid->follows_gap = true;
}

const Line *grid_take_lines(CellGrid *grid) {
    const Line *lines = grid->first;
    move_down(grid, INT32_MAX);
    memset(grid->is_hidden, 0, sizeof grid->is_hidden);
    grid->first = NULL;
    return lines;
}
