/* The rows of a file of records, as Placard wrote them or as an editor has saved them since. */
#pragma once

#include "base/slice.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* Takes the next row, which it returns without its line end. */
Slice record_rows_cut(Slice *rest);
/* All but a last row of Placard's own that a power cut has torn. */
Slice record_rows_whole_part(Slice text);
/* Whether a row can be added: the first column is still the time, commas part the cells, and every quote is
 * closed. */
bool record_rows_can_grow(Slice whole);
