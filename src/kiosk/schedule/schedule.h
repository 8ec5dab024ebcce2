/* A schedule: the days, dates and hours at which something holds, in local time.
 * schedule_parse.h reads one, and schedule_words.h says it back. */
#pragma once

#include "base/limits.h"
#include "base/slice.h"

enum { MINUTES_PER_DAY = 24 * 60, EVERY_DAY = 0x7F, MINUTE = 60000 /* in milliseconds */ };

/* Written as the number YYYYMMDD, so that later is greater. Without a year it is MMDD, and comes every year.
 */
typedef int32_t Date;
enum { DATE_YEAR = 10000, DATE_MONTH = 100, DATE_EARLIEST = 10101, DATE_LATEST = 99991231 };

/* With both its days. One without years may run over the new year. */
typedef struct {
    Date first, last;
} DateRange;
#define ALL_DATES ((DateRange){DATE_EARLIEST, DATE_LATEST})

typedef struct {
    uint16_t start, end; /* minutes; an end before the start runs past midnight */
} Hours;
#define ALL_DAY ((Hours){0, MINUTES_PER_DAY})

typedef struct {
    DateRange dates;
    Hours hours;
    uint8_t days; /* bit 0 is Monday */
    bool is_exception;
    uint8_t first_excepted, end_excepted; /* of an exception: the rules that it takes time away from */
} ScheduleRule;

/* Its rules add up. Without any that is no exception, it starts from always. */
typedef struct {
    size_t count;
    ScheduleRule rules[LIMIT_SCHEDULE_RULES];
} Schedule;

/* A time is Unix time in milliseconds. */
bool schedule_includes(const Schedule *schedule, int64_t time);
/* The next time at which that answer may be another. INT64_MAX if it never is. */
int64_t schedule_next_change(const Schedule *schedule, int64_t time);
/* When it stops holding, or `limit` if it holds that long. */
int64_t schedule_end(const Schedule *schedule, int64_t time, int64_t limit);
