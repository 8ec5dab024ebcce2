/* The cells of any kind of table, made into a list of rows that are keyed by its header. */
#pragma once

#include "data/intake.h"

typedef struct Line Line;

/* Zeroed but for `intake`, it is empty. */
typedef struct {
    Intake *intake;
    Line *first, *last;
    bool is_in_line, follows_gap;
} Rows;

/* Columns count from 0, and must come in order. `text` must last as long as the value. `at` is its place in
 * the source's text, or NULL. */
void rows_add_cell(Rows *rows, size_t column, Slice text, const char *at);
void rows_end_line(Rows *rows);
/* The list has the extras `title` and `columns`. */
Datum *rows_finish(Rows *rows);

/* Gives each row of such a list the extra `cells`, for a template that does not know the columns. */
void rows_add_cells(Datum *list, Arena *memory);
