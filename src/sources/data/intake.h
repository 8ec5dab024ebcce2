/* What each reader of a data source works with. A reader gives the source's value, or NULL after intake_fail.
 */
#pragma once

#include "base/diagnostics.h"
#include "sources/data/datum.h"
#include "sources/data/locale.h"

typedef struct {
    Source source; /* decoded, unless it is a zip. It lasts as long as the value. */
    Arena *memory; /* for the value. Readers carry on when it is full, and their caller sees to that. */
    Arena scratch;
    const Diagnostics *diagnostics;
    Locale *locale;
    int64_t now; /* Unix time, in seconds */

    /* From the link. */
    Slice sheet;
    int days;
    bool wants_cells;

    int64_t good_until; /* a reader whose value depends on the time lowers this */
    char cause[200];
} Intake;

/* Reports the cause, and keeps it. `at` is a place in the source's text, or NULL. */
Datum *intake_fail(Intake *intake, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
