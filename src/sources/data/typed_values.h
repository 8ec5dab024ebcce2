/* What a person has meant by the text of a cell. */
#pragma once

#include "sources/data/locale.h"

/* "1234.5", "1,234.50" or "1.234,50". Only the language can tell what "1,234" is. Without one, as for JSON, a
 * point is always the decimal mark. */
bool typed_number(Slice text, Locale *locale, double *number);
/* As a reading (moment.h). "3/4/2026" follows the language, and one without a year is in that of `today`. */
bool typed_date(Slice text, Locale *locale, int64_t today, int64_t *reading);
/* Whether it has the name of that day of the week among its words, and no digit. */
bool typed_names_weekday(Slice text, Locale *locale, int64_t day);
/* "no", "nein", "false", "-" and the like. */
bool typed_is_no(Slice text);
