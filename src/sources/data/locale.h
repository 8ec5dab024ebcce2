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
    DATE_NARROW_MONTH,
    DATE_TIME_WITH_SECONDS,
    DATE_HALF_DAY,
    DATE_JAPANESE_ERA,
    DATE_JAPANESE_ERA_LETTER,
    DATE_JAPANESE_YEAR,
    DATE_STYLE_COUNT,
} DateStyle;

/* A zeroed one is ready for locale_use. */
typedef struct Locale {
    char language[40];
    void *formats[DATE_STYLE_COUNT];
    void *numbers;
    char marks[2][8];
    struct Locale *other; /* the last that locale_other gave */
} Locale;

/* `language` is a tag such as "de-CH". */
void locale_use(Locale *locale, Slice language);
void locale_close(Locale *locale);
/* For a cell that has a language of its own, by its tag or by Windows' number in hexadecimal. It holds until
 * the next call, and is `locale` itself if there is none such. */
Locale *locale_other(Locale *locale, Slice language);

/* A "reading" is what a wall clock shows, in seconds, counted as if it were UTC's. */
void locale_write_date(Locale *locale, DateStyle style, int64_t reading, Writer *out);

typedef enum {
    NAMES_OF_DAYS,
    SHORT_NAMES_OF_DAYS,
    SHORTEST_NAMES_OF_DAYS,
    NAMES_OF_MONTHS, /* as they stand in a date */
    SHORT_NAMES_OF_MONTHS,
    LONE_NAMES_OF_MONTHS,
    NAME_LIST_COUNT
} NameList;
/* Monday and January are 0. */
void locale_write_name(Locale *locale, NameList list, int index, Writer *out);
/* "Deutsch" for "de". */
void locale_write_own_name(const char *language, Writer *out);

typedef enum { MARK_DECIMAL, MARK_GROUPING } NumberMark;
const char *locale_mark(Locale *locale, NumberMark mark);
/* With -1 for `decimals`, as many as it has, up to three. */
void locale_write_number(Locale *locale, double number, int decimals, Writer *out);

/* "W. Europe Standard Time" is "Europe/Berlin". Writes nothing for any other name. */
void locale_write_zone_of_windows(Slice name, Writer *out);
