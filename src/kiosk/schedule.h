/* Days and hours, as in "Mon-Fri 09:00-17:30, Sat 10-14". */
#pragma once

#include "base/slice.h"

enum { MINUTES_PER_DAY = 24 * 60, MINUTES_PER_WEEK = 7 * MINUTES_PER_DAY };

typedef struct {
    size_t count; /* no periods means always */
    struct {
        uint8_t days;        /* bit 0 is Monday */
        uint16_t start, end; /* minutes; an end before the start runs past midnight */
    } periods[8];
} Schedule;

bool schedule_parse(Slice text, Schedule *schedule);
/* `minute` counts from Monday 00:00, and may lie in a later week. */
bool schedule_includes(const Schedule *schedule, int minute);
/* The local minute of the week at a Unix time in milliseconds. */
int schedule_minute_at(int64_t time);
/* How long until the answer of schedule_includes should be asked for again, in milliseconds. */
int64_t schedule_time_to_change(const Schedule *schedule, int64_t time);

/* A number of seconds, or a number with "s", "min" or "h". In milliseconds. */
bool duration_parse(Slice text, int64_t *duration);
