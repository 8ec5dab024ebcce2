/* One section of a cell's format code, such as #,##0.00 "kg", as a row of marks and literal text. */
#pragma once

#include "base/writer.h"

typedef struct {
    /* Of a mark, in lower case; 0 for text; '[' for what stands in brackets; 'p' for AM/PM; 'E' for an
     * exponent; 'G' for "General". */
    char sign;
    Slice text; /* as it was written. Of letters, the whole run. */
} CodePiece;

/* Only while `code` is not empty. */
CodePiece cell_code_cut(Slice *code);
