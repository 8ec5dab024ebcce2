/* A number as a spreadsheet shows it, by the code of its format (ECMA-376, part 1, 18.8.30 and 31). */
#pragma once

#include "sources/data/locale.h"

/* Empty for one that is not known, which is as good as "General". */
Slice cell_format_built_in(int id);
void cell_format_write(Slice code, double number, bool starts_in_1904, Locale *locale, Writer *out);
/* The same for a cell that holds text. The result is that, or is taken from `memory`. */
Slice cell_format_text(Slice code, Slice text, Arena *memory);
/* The number that stands for a date or a time in ISO 8601. */
double cell_format_serial_of(Slice text);
