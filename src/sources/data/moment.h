/* Moments in time, in seconds, and what a template gets of one. Local time is the C library's. */
#pragma once

#include "sources/data/datum.h"
#include "sources/data/locale.h"

enum { MINUTE_SECONDS = 60, HOUR_SECONDS = 3600, DAY_SECONDS = 86400 };

typedef struct {
    int year, month, day, hour, minute, second;
} Civil;

/* A "reading" is what a wall clock shows, counted as if it were UTC's. */
int64_t reading_of_civil(Civil civil);
Civil civil_of_reading(int64_t reading);
static inline int64_t reading_at_midnight(int64_t reading) {
    return reading - (reading % DAY_SECONDS + DAY_SECONDS) % DAY_SECONDS;
}

int64_t moment_reading(int64_t moment);
int64_t moment_of_reading(int64_t reading);
/* When the clocks of another zone show `reading`. */
int64_t moment_in_zone(int64_t reading, int64_t (*reading_at)(void *zone, int64_t moment), void *zone);
int64_t moment_next_midnight(int64_t moment);

/* An object with `iso`, `time`, `date` and `weekday`. */
Datum *moment_add(Arena *memory, Datum *parent, Slice key, Locale *locale, int64_t moment);
/* Whether a template has used a part of it that changes within a day. */
bool moment_shows_time(const Datum *datum);
