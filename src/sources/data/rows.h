/* The lines of a table, made into a list of rows that are keyed by its header. No cell is lost: what stands
 * above the header becomes the extras `title` and `notes`. */
#pragma once

#include "sources/data/grid.h"

/* A link with this for its sheet gets the rows of every sheet, and of every table there. */
#define EVERY_SHEET "*"

static inline bool rows_are_of_every_sheet(const Intake *intake) {
    return slice_is(intake->sheet, EVERY_SHEET);
}

/* Adds the rows of one sheet to `list`, which may be NULL at first. `name` is that of its tab. */
Datum *rows_add_sheet(Intake *intake, Datum *list, const Line *lines, Slice name);
/* For such a list, once it has been narrowed to start at `first`: the extra `tables`, each with `title`,
 * `notes`, `columns` and `rows`. */
void rows_add_tables(Datum *list, size_t first, Arena *memory);
