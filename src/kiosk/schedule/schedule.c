#include "kiosk/schedule/schedule.h"

#include <time.h>

typedef struct {
    Date date;
    int weekday; /* 0 is Monday */
} Day;

typedef struct {
    Day today, yesterday;
    int minute;
} Moment;

static struct tm local_time(int64_t time) {
    time_t seconds = (time_t)(time / 1000);
    struct tm local = {0};
    localtime_r(&seconds, &local);
    return local;
}

static Day day_of(const struct tm *local) {
    Date date = (local->tm_year + 1900) * DATE_YEAR + (local->tm_mon + 1) * DATE_MONTH + local->tm_mday;
    return (Day){date, (local->tm_wday + 6) % 7};
}

static Moment moment_at(int64_t time) {
    struct tm local = local_time(time);
    struct tm before = {.tm_year = local.tm_year, .tm_mon = local.tm_mon, .tm_mday = local.tm_mday - 1};
    timegm(&before); /* only to carry the day over into its month and year */
    return (Moment){day_of(&local), day_of(&before), local.tm_hour * 60 + local.tm_min};
}

static bool has_day(const ScheduleRule *rule, Day day) {
    DateRange range = rule->dates;
    Date date = range.first < DATE_YEAR ? day.date % DATE_YEAR : day.date;
    if (!(rule->days >> day.weekday & 1))
        return false;
    if (range.first > range.last)
        return date >= range.first || date <= range.last;
    return date >= range.first && date <= range.last;
}

/* The day whose hours the moment lies in, which after midnight may be the day before; or NULL. */
static const Day *day_that_holds(const ScheduleRule *rule, const Moment *moment) {
    Hours hours = rule->hours;
    bool is_overnight = hours.end < hours.start;
    if (moment->minute >= hours.start && (moment->minute < hours.end || is_overnight) &&
        has_day(rule, moment->today))
        return &moment->today;
    if (is_overnight && moment->minute < hours.end && has_day(rule, moment->yesterday))
        return &moment->yesterday;
    return NULL;
}

/* To except a whole day is to except the night that starts on it. */
static bool is_excepted(const Schedule *schedule, size_t index, Day day, const Moment *moment) {
    for (const ScheduleRule *rule = schedule->rules; rule < schedule->rules + schedule->count; rule++) {
        if (!rule->is_exception || index < rule->first_excepted || index >= rule->end_excepted)
            continue;
        bool is_whole_day = rule->hours.end - rule->hours.start == MINUTES_PER_DAY;
        if (is_whole_day ? has_day(rule, day) : day_that_holds(rule, moment) != NULL)
            return true;
    }
    return false;
}

bool schedule_includes(const Schedule *schedule, int64_t time) {
    if (!schedule->count)
        return true;
    Moment moment = moment_at(time);
    bool has_only_exceptions = true;
    for (size_t i = 0; i < schedule->count; i++) {
        if (schedule->rules[i].is_exception)
            continue;
        has_only_exceptions = false;
        const Day *day = day_that_holds(&schedule->rules[i], &moment);
        if (day && !is_excepted(schedule, i, *day, &moment))
            return true;
    }
    return has_only_exceptions && !is_excepted(schedule, 0, moment.today, &moment);
}

/* The first minute after `before` at which summer time has begun or ended, or `after` if it has not by then.
 */
static int64_t find_clock_change(int64_t before, int64_t after) {
    long offset = local_time(before).tm_gmtoff;
    if (local_time(after).tm_gmtoff == offset)
        return after;
    while (after - before > MINUTE) {
        int64_t middle = before + (after - before) / MINUTE / 2 * MINUTE;
        if (local_time(middle).tm_gmtoff == offset)
            before = middle;
        else
            after = middle;
    }
    return after;
}

int64_t schedule_next_change(const Schedule *schedule, int64_t time) {
    if (!schedule->count)
        return INT64_MAX;
    struct tm local = local_time(time);
    int now = local.tm_hour * 60 + local.tm_min, next = MINUTES_PER_DAY;
    for (size_t i = 0; i < schedule->count; i++) {
        Hours hours = schedule->rules[i].hours;
        if (hours.start > now && hours.start < next)
            next = hours.start;
        if (hours.end > now && hours.end < next)
            next = hours.end;
    }
    int64_t this_minute = time - time % MINUTE;
    return find_clock_change(this_minute, this_minute + (int64_t)(next - now) * MINUTE);
}

int64_t schedule_end(const Schedule *schedule, int64_t time, int64_t limit) {
    while (time < limit && schedule_includes(schedule, time))
        time = schedule_next_change(schedule, time);
    return time < limit ? time : limit;
}
