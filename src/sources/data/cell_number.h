/* Numbers by a section of a cell's format code. The marks between digits are the locale's. */
#pragma once

#include "sources/data/locale.h"

/* `number` is finite, and not negative. */
void cell_number_write(Slice code, double number, Locale *locale, Writer *out);
