/* Making one list of several, and choosing among its rows. The sources themselves are left as they are. */
#pragma once

#include "sources/data/expressions.h"

/* `list` becomes its own rows and then those of `other`. Events are put in order, and one that is in both
 * comes once. */
void selection_join(Datum *list, const Datum *other, Arena *memory);
/* Keeps the rows for which all `conditions` hold; they have semicolons between them. Returns a name in them
 * that no row has, or nothing. */
Slice selection_keep(Datum *list, Slice conditions, Evaluator *evaluator);
