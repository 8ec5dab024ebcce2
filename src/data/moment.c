#include "data/moment.h"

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

static int64_t moment_of_reading(int64_t reading) {
    return moment_in_zone(reading, local_reading, NULL);
}

int64_t moment_next_midnight(int64_t moment) {
    return moment_of_reading(reading_at_midnight(moment_reading(moment)) + DAY_SECONDS);
}

/* Of at most `most` digits, after one of `marks` if that comes first. -1 if there is none. */
static int cut_number(Slice *text, const char *marks, size_t most) {
    Slice rest = slice_skip(*text, text->length && text->data[0] && strchr(marks, text->data[0]));
    size_t count = 0;
    int number = 0;
    for (; count < most && count < rest.length && ascii_is_digit(rest.data[count]); count++)
        number = 10 * number + rest.data[count] - '0';
    if (count)
        *text = slice_skip(rest, count);
    return count ? number : -1;
}

static int cut_or(Slice *text, const char *marks, size_t most, int otherwise) {
    int number = cut_number(text, marks, most);
    return number < 0 ? otherwise : number;
}

/* "Mon, 1 Jun 2026" or "June 1, 2026". */
static void cut_worded_date(Slice *text, Civil *civil) {
    for (int words = 0; words < 4 && civil->year < 0; words++) {
        Slice word = slice_cut_word(text);
        int month = slice_word_index(slice_head(word, 3), "jan feb mar apr may jun jul aug sep oct nov dec");
        int number = cut_number(&word, "", 4);
        if (month >= 0)
            civil->month = month + 1;
        else if (!civil->day)
            civil->day = number < 0 ? 0 : number;
        else if (number >= 0)
            civil->year = number >= 100 ? number : number + (number < 70 ? 2000 : 1900);
    }
    *text = slice_trim_start(*text);
}

/* In seconds east. False if it names none. */
static bool read_zone(Slice text, int *offset) {
    static const signed char hours[] = {0, 0, 0, 0, -5, -4, -6, -5, -7, -6, -8, -7, 1, 1, 2};
    size_t sign =
        slice_find_byte(text, '+') < text.length ? slice_find_byte(text, '+') : slice_find_byte(text, '-');
    int known =
        slice_word_index(slice_trim(text), "z ut utc gmt est edt cst cdt mst mdt pst pdt bst cet cest");
    if (sign == text.length) {
        *offset = known < 0 ? 0 : hours[known] * HOUR_SECONDS;
        return known >= 0;
    }
    Slice digits = slice_skip(text, sign + 1);
    *offset = cut_or(&digits, "", 2, 0) * HOUR_SECONDS;
    *offset += cut_or(&digits, ":", 2, 0) * MINUTE_SECONDS;
    *offset *= text.data[sign] == '-' ? -1 : 1;
    return true;
}

bool moment_parse(Slice text, int64_t *moment) {
    Slice rest = text = slice_trim(text);
    Civil civil = {.year = cut_number(&rest, "", 4)};
    if (rest.length + 4 == text.length) {
        civil.month = cut_or(&rest, "-/", 2, 1);
        civil.day = cut_or(&rest, "-/", 2, 1);
    } else {
        rest = text;
        civil.year = -1;
        cut_worded_date(&rest, &civil);
    }
    civil.hour = cut_or(&rest, "Tt ", 2, 0);
    civil.minute = cut_or(&rest, ":", 2, 0);
    civil.second = cut_or(&rest, ":", 2, 0);
    cut_number(&rest, ".", 9);
    if (civil.year < 1 || civil.month < 1 || civil.month > 12 || civil.day < 1 || civil.day > 31 ||
        civil.hour > 24)
        return false;
    int offset;
    *moment = read_zone(rest, &offset) ? reading_of_civil(civil) - offset
                                       : moment_of_reading(reading_of_civil(civil));
    return true;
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
