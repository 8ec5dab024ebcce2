/* Dates, times and numbers in a language. ICU has the words, so the board needs no locale; it opens on first
 * use. */
#pragma once

#include "base/writer.h"

typedef enum {
    DATE_TIME,
    DATE_LONG,
    DATE_NUMERIC,
    DATE_FULL,
    DATE_DAY_AND_MONTH,
    DATE_WEEKDAY,
    DATE_SHORT_WEEKDAY,
    DATE_LONG_MONTH,
    DATE_SHORT_MONTH,
    DATE_STYLE_COUNT,
} DateStyle;

/* A zeroed one is ready for locale_use. */
typedef struct {
    char language[40];
    void *formats[DATE_STYLE_COUNT];
    char marks[2][8];
} Locale;

/* `language` is a tag such as "de-CH". */
void locale_use(Locale *locale, Slice language);
void locale_close(Locale *locale);

/* A "reading" is what a wall clock shows, in seconds, counted as if it were UTC's. */
void locale_write_date(Locale *locale, DateStyle style, int64_t reading, Writer *out);

typedef enum { MARK_DECIMAL, MARK_GROUPING } NumberMark;
const char *locale_mark(Locale *locale, NumberMark mark);

/* "W. Europe Standard Time" is "Europe/Berlin". Writes nothing for any other name. */
void locale_write_zone_of_windows(Slice name, Writer *out);
