/* The cells of any kind of table, as lines of what can be seen: merged cells fill their range, and whatever
 * is empty or hidden is left out. A reader adds one row after another. */
#pragma once

#include "base/limits.h"
#include "sources/data/intake.h"

typedef struct {
    Slice text;        /* it must last as long as the value */
    const char *at;    /* its place in the source's text, or NULL */
    int columns, rows; /* how many it is merged over; 0 counts as 1 */
    bool is_struck;
} Cell;

typedef struct Entry {
    struct Entry *next;
    Slice text;
    size_t column;
    bool is_struck;
    bool is_covered; /* it continues the merged cell before it */
} Entry;

typedef struct Line {
    struct Line *next;
    Entry *first;
    const char *at;
    size_t width; /* its entries, or 1 if they are all one merged cell */
    size_t end;   /* the column after its last */
    bool follows_gap;
} Line;

typedef struct {
    Cell cell;
    size_t origin; /* the column in which that starts */
    bool is_taken, is_from_above;
} Slot;

/* Zeroed but for `intake`, it is empty. Its lines are in the scratch memory. */
typedef struct {
    Intake *intake;
    Line *first, *last;
    bool follows_gap;
    bool is_hidden[LIMIT_DATA_COLUMNS]; /* the reader sets these */
    size_t end;                         /* of the slots that are taken */
    Slot row[LIMIT_DATA_COLUMNS];
} CellGrid;

/* Columns count from 0. */
void grid_add_cell(CellGrid *grid, size_t column, Cell cell);
typedef enum { ROW_SHOWN, ROW_HIDDEN } RowVisibility;
void grid_end_row(CellGrid *grid, RowVisibility visibility);
/* For rows that the file leaves out because they are empty. */
void grid_skip_rows(CellGrid *grid, int count);
/* Returns its lines, or NULL if it has none, and is empty again. */
const Line *grid_take_lines(CellGrid *grid);
