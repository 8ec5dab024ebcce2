#include "data/recurrence.h"

#include "data/moment.h"

/* 0 for months and years, which are few enough to go through. */
static int64_t period_of(const struct icalrecurrencetype *rule) {
    switch (rule->freq) {
    case ICAL_MINUTELY_RECURRENCE: return (int64_t)rule->interval * MINUTE_SECONDS;
    case ICAL_HOURLY_RECURRENCE: return (int64_t)rule->interval * HOUR_SECONDS;
    case ICAL_DAILY_RECURRENCE: return (int64_t)rule->interval * DAY_SECONDS;
    case ICAL_WEEKLY_RECURRENCE: return (int64_t)rule->interval * 7 * DAY_SECONDS;
    default: return 0;
    }
}

/* A date counts to its end. */
static int64_t last_reading(const When *first, struct icaltimetype until) {
    if (!until.year)
        return INT64_MAX;
    if (until.is_date)
        return ical_reading(until) + DAY_SECONDS - 1;
    return ical.icaltime_is_utc(until) && !first->is_date ? ical_reading_in(first->zone, ical_reading(until))
                                                          : ical_reading(until);
}

bool recurrence_follow(const Recurrence *recurrence, icalproperty *property) {
    struct icalrecurrencetype rule = ical.icalproperty_get_rrule(property);
    When when = recurrence->first;
    int64_t last = last_reading(&when, rule.until), period = period_of(&rule);
    if (rule.freq == ICAL_SECONDLY_RECURRENCE || rule.freq == ICAL_NO_RECURRENCE || rule.interval < 1)
        return false;
    last = last < recurrence->to ? last : recurrence->to;
    if (last < recurrence->from || when.reading > last)
        return true;
    /* Whole periods of the past can be left out, unless they are counted. */
    if (period && !rule.count && recurrence->from - when.reading > 2 * period)
        when.reading += ((recurrence->from - when.reading) / period - 1) * period;
    int left = rule.count ? rule.count : INT32_MAX;
    rule.count = 0;
    rule.until = ical_time(when.is_date ? reading_at_midnight(last) : last, when.is_date);
    icalrecur_iterator *iterator = ical.icalrecur_iterator_new(rule, ical_time(when.reading, when.is_date));
    if (!iterator)
        return false;
    for (struct icaltimetype time; left-- > 0 && (time = ical.icalrecur_iterator_next(iterator)).year;) {
        when.reading = ical_reading(time);
        if (when.reading > last || !recurrence->visit(recurrence->context, when))
            break;
    }
    ical.icalrecur_iterator_free(iterator);
    return true;
}
