#include "sources/data/moment.h"

#include <time.h>

/* Years are counted from March, so that a leap day is the last. They repeat every 400. */
enum { ERA_YEARS = 400, ERA_DAYS = 146097, DAYS_BEFORE_1970 = 719468 };

static int64_t days_before(int64_t year) {
    return year * 365 + year / 4 - year / 100 + year / ERA_YEARS;
}

int64_t reading_of_civil(Civil civil) {
    int64_t year = (int64_t)civil.year - (civil.month <= 2) + ERA_YEARS, month = (civil.month + 9) % 12;
    int64_t days = days_before(year) - ERA_DAYS + (153 * month + 2) / 5 + civil.day - 1 - DAYS_BEFORE_1970;
    return ((days * 24 + civil.hour) * 60 + civil.minute) * 60 + civil.second;
}

Civil civil_of_reading(int64_t reading) {
    int64_t days = reading_at_midnight(reading) / DAY_SECONDS + DAYS_BEFORE_1970 + ERA_DAYS;
    int64_t year = days * ERA_YEARS / ERA_DAYS + 1;
    while (days_before(year) > days)
        year--;
    int day = (int)(days - days_before(year)), month = (5 * day + 2) / 153;
    int seconds = (int)(reading - reading_at_midnight(reading));
    return (Civil){(int)year - ERA_YEARS + (month >= 10),
                   (month + 2) % 12 + 1,
                   day - (153 * month + 2) / 5 + 1,
                   seconds / HOUR_SECONDS,
                   seconds / 60 % 60,
                   seconds % 60};
}

int64_t moment_reading(int64_t moment) {
    struct tm local = {0};
    localtime_r(&(time_t){(time_t)moment}, &local);
    return moment + local.tm_gmtoff;
}

/* Of an hour that comes twice it is the first, and one that is skipped has the offset from before (RFC
 * 5545, 3.3.5). */
int64_t moment_in_zone(int64_t reading, int64_t (*reading_at)(void *zone, int64_t moment), void *zone) {
    int64_t by_before = reading - (reading_at(zone, reading - DAY_SECONDS) - (reading - DAY_SECONDS));
    if (reading_at(zone, by_before) == reading)
        return by_before;
    int64_t by_after = reading - (reading_at(zone, reading + DAY_SECONDS) - (reading + DAY_SECONDS));
    return reading_at(zone, by_after) == reading ? by_after : by_before;
}

static int64_t local_reading(void *zone, int64_t moment) {
    (void)zone;
    return moment_reading(moment);
}

int64_t moment_of_reading(int64_t reading) {
    return moment_in_zone(reading, local_reading, NULL);
}

int64_t moment_next_midnight(int64_t moment) {
    return moment_of_reading(reading_at_midnight(moment_reading(moment)) + DAY_SECONDS);
}

static void add_styled(Arena *memory, Datum *parent, Slice key, Locale *locale, DateStyle style,
                       int64_t reading) {
    Writer text = writer_in(memory);
    locale_write_date(locale, style, reading, &text);
    datum_add_text(memory, parent, key, writer_keep(&text, memory));
}

Datum *moment_add(Arena *memory, Datum *parent, Slice key, Locale *locale, int64_t moment) {
    Datum *datum = datum_add(memory, parent, key, DATUM_OBJECT);
    int64_t reading = moment_reading(moment);
    Civil civil = civil_of_reading(reading);
    Writer iso = writer_in(memory);
    writer_format(&iso, "%04d-%02d-%02dT%02d:%02d", civil.year, civil.month, civil.day, civil.hour,
                  civil.minute);
    datum_add_text(memory, datum, SLICE("iso"), writer_keep(&iso, memory));
    add_styled(memory, datum, SLICE("time"), locale, DATE_TIME, reading);
    add_styled(memory, datum, SLICE("date"), locale, DATE_LONG, reading);
    add_styled(memory, datum, SLICE("weekday"), locale, DATE_WEEKDAY, reading);
    add_styled(memory, datum_extras(memory, datum), SLICE("day"), locale, DATE_DAY_AND_MONTH, reading);
    return datum;
}

bool moment_shows_time(const Datum *datum) {
    FOR_EACH_MEMBER(member, datum)
        if (member->is_used && slice_word_index(member->key, "iso time") >= 0)
            return true;
    return false;
}
