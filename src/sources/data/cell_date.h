/* Dates and times by a section of a cell's format code. */
#pragma once

#include "sources/data/locale.h"

enum { DAYS_TO_1970 = 25569 };

bool cell_date_is(Slice code);
/* `days` counts from 30 December 1899. */
void cell_date_write(Slice code, double days, Locale *locale, Writer *out);
