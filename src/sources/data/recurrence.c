/* COUNT, UNTIL and, for periods of a week or less, BYSETPOS are followed here. libical refuses the first two
 * together, which programs do write, and passes over the third. */
#include "sources/data/recurrence.h"

#include "platform/loop.h"
#include "sources/data/moment.h"

#include <stdlib.h>

typedef struct {
    const Recurrence *recurrence;
    struct icalrecurrencetype rule;
    int left; /* of its count */
    int64_t last;
    short positions[ICAL_BY_SETPOS_SIZE];
    size_t position_count;
} Series;

/* 0 for months and years, which are few enough to go through. */
static int64_t unit_of(const struct icalrecurrencetype *rule) {
    switch (rule->freq) {
    case ICAL_SECONDLY_RECURRENCE: return 1;
    case ICAL_MINUTELY_RECURRENCE: return MINUTE_SECONDS;
    case ICAL_HOURLY_RECURRENCE: return HOUR_SECONDS;
    case ICAL_DAILY_RECURRENCE: return DAY_SECONDS;
    case ICAL_WEEKLY_RECURRENCE: return (int64_t)7 * DAY_SECONDS;
    default: return 0;
    }
}

/* A series of whole days should end with a date. Outlook gives the midnight that starts its last day, in UTC
 * and without saying of which zone. Others give the end of that day, in UTC or in their zone. */
static int64_t last_day(const Recurrence *recurrence, int64_t until) {
    int64_t local = ical_reading_in(recurrence->zone, until);
    if (local == reading_at_midnight(local))
        return local;
    bool is_some_midnight = recurrence->is_from_outlook && until % (HOUR_SECONDS / 4) == 0;
    return is_some_midnight ? until + DAY_SECONDS / 2 : time_earlier(until, local);
}

/* A date counts to its end. */
static int64_t last_reading(const Recurrence *recurrence, struct icaltimetype until) {
    if (!until.year)
        return INT64_MAX;
    if (until.is_date)
        return ical_reading(until) + DAY_SECONDS - 1;
    if (!ical.icaltime_is_utc(until))
        return ical_reading(until);
    if (recurrence->first.is_date)
        return last_day(recurrence, ical_reading(until));
    return ical_reading_in(recurrence->first.zone, ical_reading(until));
}

static bool read_rule(Series *series, Slice text) {
    char buffer[4096];
    Writer own = writer_over(buffer, sizeof buffer);
    while (text.length) {
        Slice part = slice_trim(slice_cut(&text, ';')), value = part, name = slice_cut(&value, '=');
        int count = 0;
        if (slice_is(name, "COUNT") && !slice_to_integer(value, -1, INT32_MAX, &count))
            return false;
        series->left = count > 0 ? count : series->left;
        if (slice_is(name, "COUNT") || slice_starts_with(name, "X-") || !value.length)
            continue;
        writer_repeat(&own, ';', own.length > 0);
        for (size_t i = 0; i < part.length; i++)
            if (part.data[i] != ' ')
                writer_put_byte(&own,
                                (char)(ascii_is_letter(part.data[i]) ? part.data[i] & ~0x20 : part.data[i]));
    }
    series->rule = ical.icalrecurrencetype_from_string(writer_string(&own));
    return !own.overflowed && series->rule.freq != ICAL_NO_RECURRENCE && series->rule.interval >= 1;
}

static void take_positions(Series *series) {
    short *positions = series->rule.by_set_pos;
    for (size_t i = 0; i < ICAL_BY_SETPOS_SIZE && positions[i] != ICAL_RECURRENCE_ARRAY_MAX; i++)
        series->positions[series->position_count++] = positions[i];
    positions[0] = ICAL_RECURRENCE_ARRAY_MAX;
}

/* Returns whether to go on. */
static bool offer(Series *series, int64_t reading, bool is_chosen) {
    When when = series->recurrence->first;
    is_chosen &= reading >= when.reading;
    when.reading = reading;
    if (reading > series->last || !series->recurrence->visit(series->recurrence->context, when, is_chosen))
        return false;
    return !is_chosen || --series->left > 0;
}

static bool offer_period(Series *series, const int64_t *readings, int count) {
    for (int index = 0; index < count; index++) {
        bool is_chosen = false;
        for (size_t i = 0; i < series->position_count; i++)
            is_chosen |= series->positions[i] == index + 1 || series->positions[i] == index - count;
        if (!offer(series, readings[index], is_chosen))
            return false;
    }
    return true;
}

/* Counted from a Sunday long ago, or from the day with which the rule starts its weeks. */
static int64_t period_of(const Series *series, int64_t reading) {
    const int64_t sunday = -(int64_t)(4 + 7 * 200000) * DAY_SECONDS;
    int weekday = series->rule.week_start ? (int)series->rule.week_start : ICAL_MONDAY_WEEKDAY;
    return (reading - sunday - (int64_t)(weekday - ICAL_SUNDAY_WEEKDAY) * DAY_SECONDS) /
           unit_of(&series->rule);
}

static void step_by_position(Series *series, icalrecur_iterator *iterator) {
    Arena scratch = series->recurrence->scratch;
    int64_t *readings = ARENA_EXTEND(&scratch, int64_t, 1);
    int count = 0, room = 1;
    for (struct icaltimetype time; readings && (time = ical.icalrecur_iterator_next(iterator)).year;) {
        int64_t reading = ical_reading(time);
        if (count && period_of(series, reading) != period_of(series, readings[0])) {
            if (!offer_period(series, readings, count))
                return;
            count = 0;
        }
        if (count == room && (room++, !ARENA_EXTEND(&scratch, int64_t, 1)))
            return;
        readings[count++] = reading;
    }
    offer_period(series, readings, count);
}

static bool step(Series *series) {
    const Recurrence *recurrence = series->recurrence;
    int64_t start = recurrence->first.reading, unit = unit_of(&series->rule),
            period = unit * series->rule.interval;
    bool is_date = recurrence->first.is_date;
    /* Whole periods of the past can be left out, unless they are counted. */
    if (period && series->left == INT32_MAX && recurrence->from - start > 2 * period)
        start += ((recurrence->from - start) / period - 1) * period;
    if (unit)
        take_positions(series);
    /* Positions count in whole periods, also in the first and the last. */
    int64_t end = series->last + (series->position_count ? unit : 0);
    start -= series->position_count ? period : 0;
    series->rule.until = ical_time(is_date ? reading_at_midnight(end) : end, is_date);
    icalrecur_iterator *iterator = ical.icalrecur_iterator_new(series->rule, ical_time(start, is_date));
    if (!iterator)
        return false;
    if (series->position_count)
        step_by_position(series, iterator);
    for (struct icaltimetype time;
         !series->position_count && (time = ical.icalrecur_iterator_next(iterator)).year;)
        if (!offer(series, ical_reading(time), true))
            break;
    ical.icalrecur_iterator_free(iterator);
    return true;
}

bool recurrence_follow(const Recurrence *recurrence, Slice rule) {
    Series series = {recurrence, .left = INT32_MAX};
    bool is_followed = read_rule(&series, rule);
    series.last = time_earlier(last_reading(recurrence, series.rule.until), recurrence->to);
    if (is_followed && series.last >= recurrence->from && recurrence->first.reading <= series.last)
        is_followed = step(&series);
    free(series.rule.rscale);
    return is_followed;
}
