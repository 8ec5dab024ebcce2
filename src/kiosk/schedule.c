#include "kiosk/schedule.h"

#include "base/limits.h"

#include <time.h>

/* Word processors turn a hyphen into a dash. */
static bool cut_dash(Slice *rest) {
    Slice after = slice_trim_start(*rest);
    size_t length = slice_starts_with(after, "-") ? 1 : slice_starts_with(after, "\u2013") ? 3 : 0;
    if (length)
        *rest = slice_trim_start(slice_skip(after, length));
    return length;
}

static int cut_day(Slice *rest) {
    static const char *const days[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday"};
    size_t length = 0;
    while (length < rest->length && ascii_is_letter(rest->data[length]))
        length++;
    for (int day = 0; day < 7 && length >= 2; day++) {
        if (!slice_equal_folded(slice_head(*rest, length), slice_head(slice_of(days[day]), length)))
            continue;
        *rest = slice_skip(*rest, length);
        return day;
    }
    return -1;
}

static int cut_digits(Slice *rest, size_t most) {
    int value = 0;
    size_t length = 0;
    for (; length < most && length < rest->length && ascii_is_digit(rest->data[length]); length++)
        value = value * 10 + rest->data[length] - '0';
    *rest = slice_skip(*rest, length);
    return length ? value : -1;
}

/* time: hour ((":" | ".") minute)? ("am" | "pm")? */
static int cut_time(Slice *rest) {
    int hour = cut_digits(rest, 2), minute = 0;
    if (slice_starts_with(*rest, ":") || slice_starts_with(*rest, ".")) {
        *rest = slice_skip(*rest, 1);
        minute = cut_digits(rest, 2);
    }
    Slice after = slice_trim_start(*rest);
    if (hour >= 1 && hour <= 12 && (slice_starts_with(after, "am") || slice_starts_with(after, "pm"))) {
        hour = hour % 12 + (slice_starts_with(after, "pm") ? 12 : 0);
        *rest = slice_skip(after, 2);
    }
    return hour < 0 || minute < 0 || minute > 59 || hour * 60 + minute > MINUTES_PER_DAY ? -1
                                                                                         : hour * 60 + minute;
}

static bool add_period(Schedule *schedule, unsigned days, int start, int end) {
    if (start < 0 || end < 0 || start == end || schedule->count == COUNT_OF(schedule->periods))
        return false;
    schedule->periods[schedule->count].days = (uint8_t)(days ? days : 0x7F);
    schedule->periods[schedule->count].start = (uint16_t)start;
    schedule->periods[schedule->count++].end = (uint16_t)end;
    return true;
}

/* schedule: ((day ("-" day)?)* (time "-" time)*)*, with commas or semicolons anywhere between */
bool schedule_parse(Slice text, Schedule *schedule) {
    *schedule = (Schedule){0};
    unsigned days = 0;
    bool days_have_hours = false;
    if (slice_is(slice_trim(text), "always"))
        return true;
    while ((text = slice_trim_start(text)).length) {
        if (text.data[0] == ',' || text.data[0] == ';') {
            text = slice_skip(text, 1);
        } else if (ascii_is_digit(text.data[0])) {
            int start = cut_time(&text);
            if (!cut_dash(&text) || !add_period(schedule, days, start, cut_time(&text)))
                return false;
            days_have_hours = true;
        } else {
            int first = cut_day(&text), last = cut_dash(&text) ? cut_day(&text) : first;
            if (first < 0 || last < 0)
                return false;
            days = (days_have_hours ? 0 : days) | 1u << last;
            for (days_have_hours = false; first != last; first = (first + 1) % 7)
                days |= 1u << first;
        }
    }
    return days_have_hours || !days || add_period(schedule, days, 0, MINUTES_PER_DAY);
}

bool schedule_includes(const Schedule *schedule, int minute) {
    int day = minute / MINUTES_PER_DAY % 7, time = minute % MINUTES_PER_DAY;
    for (size_t i = 0; i < schedule->count; i++) {
        int start = schedule->periods[i].start, end = schedule->periods[i].end,
            days = schedule->periods[i].days;
        if (days >> day & 1 && time >= start && (time < end || end < start))
            return true;
        if (days >> (day + 6) % 7 & 1 && end < start && time < end)
            return true;
    }
    return !schedule->count;
}

int schedule_minute_at(int64_t time) {
    time_t seconds = (time_t)(time / 1000);
    struct tm local = {0};
    localtime_r(&seconds, &local);
    return (local.tm_wday + 6) % 7 * MINUTES_PER_DAY + local.tm_hour * 60 + local.tm_min;
}

int64_t schedule_time_to_change(const Schedule *schedule, int64_t time) {
    /* A board without a clock battery learns the time late, and summer time moves it. */
    enum { LONGEST_WAIT_MINUTES = 15 };
    int now = schedule_minute_at(time), minutes = 1;
    while (minutes < LONGEST_WAIT_MINUTES &&
           schedule_includes(schedule, now + minutes) == schedule_includes(schedule, now))
        minutes++;
    return (int64_t)minutes * 60000 - time % 60000;
}

bool duration_parse(Slice text, int64_t *duration) {
    static const double units[] = {1, 1, 1, 1, 60, 60, 60, 60, 3600, 3600, 3600};
    double number;
    if (!slice_cut_number(&text, &number) || number < 0 || number > 1e7)
        return false;
    int unit =
        slice_is_blank(text)
            ? 0
            : slice_word_index(slice_trim(text), "s sec second seconds m min minute minutes h hour hours");
    if (unit >= 0)
        *duration = (int64_t)(number * units[unit] * 1000);
    return unit >= 0;
}
