/* Each function is named after its symbol in the grammar. It leaves `rest` alone unless it succeeds. */
#include "kiosk/schedule/schedule_terms.h"

enum { NOON = 12 * 60 };

const char *const day_names[7] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                  "Friday", "Saturday", "Sunday"};
const char *const month_names[12] = {"January", "February", "March",     "April",   "May",      "June",
                                     "July",    "August",   "September", "October", "November", "December"};

static Slice next_word(Slice text) {
    size_t length = 0;
    text = slice_trim_start(text);
    while (length < text.length && ascii_is_letter(text.data[length]))
        length++;
    return slice_head(text, length);
}

static void skip_past(Slice *rest, Slice part) {
    *rest = slice_between(slice_end(part), slice_end(*rest));
}

bool term_cut_word(Slice *rest, const char *words) {
    Slice word = next_word(*rest);
    if (!word.length || slice_word_index(word, words) < 0)
        return false;
    skip_past(rest, word);
    return true;
}

static bool cut_text(Slice *rest, const char *text) {
    if (!slice_starts_with(*rest, text))
        return false;
    *rest = slice_skip(*rest, strlen(text));
    return true;
}

/* Word processors turn a hyphen into one of several dashes. */
static bool cut_to(Slice *rest) {
    static const char *const dashes[] = {"--",     "-",      "\u2010", "\u2011", "\u2012",
                                         "\u2013", "\u2014", "\u2212", "~"};
    Slice after = slice_trim_start(*rest);
    for (size_t i = 0; i < COUNT_OF(dashes); i++) {
        if (!cut_text(&after, dashes[i]))
            continue;
        *rest = after;
        return true;
    }
    return term_cut_word(rest, "to until till til through thru");
}

typedef struct {
    int value, digits;
} Number;

/* Without digits if there is none right here. */
static Number cut_number(Slice *rest) {
    Number number = {0};
    for (; number.digits < 8 && rest->length && ascii_is_digit(rest->data[0]); *rest = slice_skip(*rest, 1)) {
        number.value = number.value * 10 + rest->data[0] - '0';
        number.digits++;
    }
    return number;
}

/* A name, or at least its first `least` letters, perhaps with a full stop or a plural's "s". -1 if it is
 * none. */
static int cut_name(Slice *rest, const char *const *names, int count, size_t least) {
    Slice word = next_word(*rest);
    for (int i = 0; i < count && word.length >= least; i++) {
        Slice name = slice_of(names[i]);
        Slice stem = slice_head(word, word.length - (word.length > least + 1 && slice_ends_with(word, "s")));
        if (!slice_equal_folded(stem, slice_head(name, stem.length)))
            continue;
        skip_past(rest, word);
        cut_text(rest, ".");
        return i;
    }
    return -1;
}

/* days: "weekdays" | "weekends" | "daily" | day (to day)? */
static bool cut_days(Slice *rest, uint8_t *days) {
    enum { WEEKDAYS = 0x1F };
    *days = WEEKDAYS;
    if (term_cut_word(rest, "weekdays weekday workdays"))
        return true;
    *days = EVERY_DAY & ~WEEKDAYS;
    if (term_cut_word(rest, "weekends weekend"))
        return true;
    *days = EVERY_DAY;
    if (term_cut_word(rest, "daily everyday day always"))
        return true;
    Slice after = *rest;
    int day = cut_name(&after, day_names, 7, 2);
    if (day < 0)
        return false;
    *rest = after;
    int last = cut_to(&after) ? cut_name(&after, day_names, 7, 2) : -1;
    if (last >= 0)
        *rest = after;
    for (*days = (uint8_t)(1 << day); last >= 0 && day != last; *days |= (uint8_t)(1 << day))
        day = (day + 1) % 7;
    return true;
}

/* A date as it was written. What it leaves out is 0. */
typedef struct {
    int year, month, day;
    bool may_be_time; /* as 01.06 may */
} WrittenDate;

static int days_in(int year, int month) {
    static const int days[] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] - (month == 2 && !is_leap);
}

static bool is_real(WrittenDate date) {
    return date.month >= 1 && date.month <= 12 && date.day >= 1 && date.day <= days_in(date.year, date.month);
}

static int year_of(Number number) {
    return number.digits == 2 ? 2000 + number.value : number.value;
}

/* The day and the month may stand either way round, so this is taken only if just one way is a date. */
static bool settle_order(Number first, Number second, int year, WrittenDate *date, Writer *message) {
    WrittenDate european = {year, second.value, first.value, false},
                american = {year, first.value, second.value, false};
    *date = is_real(european) ? european : american;
    if (!is_real(european) || !is_real(american) || first.value == second.value)
        return is_real(*date);
    char in_year[16] = "";
    Writer text = writer_over(in_year, sizeof in_year);
    if (year)
        writer_format(&text, " %d", year);
    writer_string(&text);
    writer_format(message,
                  "this date can be read two ways, so it is not used: write \"%d %s%s\" or \"%d %s%s\". ",
                  european.day, month_names[european.month - 1], in_year, american.day,
                  month_names[american.month - 1], in_year);
    return false;
}

/* figures: year "-" month "-" day | day "." month ("." year?)? | number "/" number ("/" year)? */
static bool cut_date_in_figures(Slice *rest, WrittenDate *date, Writer *message) {
    Slice after = slice_trim_start(*rest);
    Number first = cut_number(&after);
    char mark[2] = {(char)(after.length ? after.data[0] : 0)};
    if (!first.digits || !mark[0] || !strchr("-./", mark[0]))
        return false;
    after = slice_skip(after, 1);
    Number second = cut_number(&after);
    Slice without_third = after;
    bool has_second_mark = cut_text(&after, mark);
    Number third = has_second_mark ? cut_number(&after) : (Number){0};
    bool has_year = third.digits == 4 || (third.digits == 2 && mark[0] != '-');
    if (!second.digits || second.digits > 2)
        return false;
    if (first.digits == 4) {
        *date = (WrittenDate){first.value, second.value, third.value, false};
    } else if (mark[0] == '.' && (has_year || !third.digits)) {
        *date = (WrittenDate){year_of(third), second.value, first.value, !has_second_mark};
    } else if (has_year || (mark[0] == '/' && !third.digits)) {
        if (!settle_order(first, second, year_of(third), date, message))
            return false;
        after = has_year ? after : without_third;
    } else {
        return false;
    }
    if (!is_real(*date))
        return false;
    *rest = after;
    return true;
}

/* A number that starts a time is no day. */
static int cut_day_of_month(Slice *rest) {
    Slice after = slice_trim_start(*rest);
    Number day = cut_number(&after);
    bool has_minutes = after.length > 1 && strchr(":.h", after.data[0]) && ascii_is_digit(after.data[1]);
    if (day.digits > 2 || day.value < 1 || day.value > 31 || has_minutes ||
        term_cut_word(&(Slice){after.data, after.length}, "am pm h"))
        return 0;
    if (!cut_text(&after, "."))
        term_cut_word(&after, "st nd rd th");
    *rest = after;
    return day.value;
}

static int cut_year(Slice *rest) {
    Slice after = slice_trim_start(*rest);
    cut_text(&after, ",");
    after = slice_trim_start(after);
    Number year = cut_number(&after);
    if (year.digits != 4 || year.value < 1970 || year.value > 2199)
        return 0;
    *rest = after;
    return year.value;
}

/* words: (day "of"? month | month day?) year? */
static bool cut_date_in_words(Slice *rest, WrittenDate *date) {
    Slice after = *rest;
    *date = (WrittenDate){.day = cut_day_of_month(&after)};
    if (date->day && !term_cut_word(&after, "of"))
        cut_text(&after, "-"); /* as spreadsheets write it */
    date->month = cut_name(&after, month_names, 12, 3) + 1;
    if (!date->month)
        return false;
    if (!date->day)
        date->day = cut_day_of_month(&after);
    date->year = cut_year(&after);
    if (date->day && !is_real(*date))
        return false;
    *rest = after;
    return true;
}

static bool cut_date(Slice *rest, WrittenDate *date, Writer *message) {
    return cut_date_in_figures(rest, date, message) || cut_date_in_words(rest, date);
}

static Date first_day(WrittenDate date) {
    return date.year * DATE_YEAR + date.month * DATE_MONTH + (date.day ? date.day : 1);
}

static Date last_day(WrittenDate date) {
    return date.year * DATE_YEAR + date.month * DATE_MONTH +
           (date.day ? date.day : days_in(date.year, date.month));
}

/* A year at one end holds for the other too. */
static bool make_range(WrittenDate first, WrittenDate last, DateRange *range) {
    bool crosses_new_year = first_day(first) % DATE_YEAR > last_day(last) % DATE_YEAR;
    if (last.year && !first.year)
        first.year = last.year - crosses_new_year;
    if (first.year && !last.year)
        last.year = first.year + crosses_new_year;
    *range = (DateRange){first_day(first), last_day(last)};
    return !first.day == !last.day && (!first.year || range->first <= range->last);
}

/* day to day month, where the month is not the start of another date */
static bool cut_days_of_one_month(Slice *rest, DateRange *range) {
    Slice after = *rest;
    int day = cut_day_of_month(&after);
    WrittenDate last;
    if (!day || !cut_to(&after) || next_word(after).length || !cut_date_in_words(&after, &last) ||
        day > last.day)
        return false;
    Slice beyond = after;
    if (cut_to(&beyond) || (cut_day_of_month(&beyond) && !cut_to(&beyond)))
        return false;
    *rest = after;
    return make_range((WrittenDate){last.year, last.month, day, false}, last, range);
}

typedef enum { OPEN_NEITHER, OPEN_END, OPEN_START } Openness;

static DateRange open_range(WrittenDate date, Openness openness) {
    DateRange range = {first_day(date), last_day(date)};
    if (openness == OPEN_END)
        range.last = date.year ? DATE_LATEST : 12 * DATE_MONTH + 31;
    if (openness == OPEN_START)
        range.first = date.year ? DATE_EARLIEST : DATE_MONTH + 1;
    return range;
}

/* dates: date (to (date | day year?))?. `may_be_time` says whether each end might be a time instead. */
static bool cut_dates(Slice *rest, Openness openness, DateRange *range, bool *may_be_time, Writer *message) {
    Slice after = *rest;
    WrittenDate first, last;
    *may_be_time = false;
    if (cut_days_of_one_month(rest, range))
        return true;
    bool starts_with_month = next_word(after).length;
    if (!cut_date(&after, &first, message))
        return false;
    Slice after_first = after;
    bool has_end = openness != OPEN_START && cut_to(&after);
    if (has_end && !cut_date(&after, &last, message)) {
        last = (WrittenDate){.month = first.month, .day = starts_with_month ? cut_day_of_month(&after) : 0};
        last.year = last.day ? cut_year(&after) : 0;
        has_end = last.day >= first.day && is_real(last);
    }
    *may_be_time = first.may_be_time && (!has_end || last.may_be_time);
    if (!has_end) {
        *range = open_range(first, openness);
        *rest = after_first;
        return true;
    }
    if (!make_range(first, last, range))
        return false;
    *rest = after;
    return true;
}

typedef struct {
    int minutes;
    enum { CLOCK_UNSAID, CLOCK_AM, CLOCK_PM, CLOCK_24 } clock;
} Time;

static bool cut_half_of_day(Slice *rest, const char *word, const char *with_stops) {
    Slice after = slice_trim_start(*rest);
    if (!cut_text(&after, with_stops))
        return term_cut_word(rest, word);
    cut_text(&after, ".");
    *rest = after;
    return true;
}

/* time: "noon" | "midnight" | hour ((":" | "." | "h") minute)? (":00" | "h")? ("am" | "pm")? | four digits */
static bool cut_time(Slice *rest, Time *time) {
    Slice after = slice_trim_start(*rest);
    Number hour = cut_number(&after), minute = {0};
    bool may_be_named = !hour.digits || hour.value == 12;
    if (may_be_named && term_cut_word(&after, "noon midday")) {
        *time = (Time){NOON, CLOCK_PM};
    } else if (may_be_named && term_cut_word(&after, "midnight")) {
        *time = (Time){0, CLOCK_24};
    } else {
        bool is_french = cut_text(&after, "h");
        if (hour.digits == 4)
            minute.value = hour.value % 100;
        else if (is_french || cut_text(&after, ":") || cut_text(&after, "."))
            minute = cut_number(&after);
        cut_text(&after, ":00");
        term_cut_word(&after, "h");
        if (!hour.digits || hour.digits == 3 || hour.digits > 4 || minute.digits > 2 || minute.value > 59)
            return false;
        *time = (Time){(hour.digits == 4 ? hour.value / 100 : hour.value) * 60 + minute.value, CLOCK_UNSAID};
        if (time->minutes > MINUTES_PER_DAY)
            return false;
        bool fits_twelve_hours = time->minutes >= 60 && time->minutes < NOON + 60;
        if (fits_twelve_hours && cut_half_of_day(&after, "am", "a.m"))
            *time = (Time){time->minutes % NOON, CLOCK_AM};
        else if (fits_twelve_hours && cut_half_of_day(&after, "pm", "p.m"))
            *time = (Time){time->minutes % NOON + NOON, CLOCK_PM};
        else if (!fits_twelve_hours || is_french || (hour.digits > 1 && time->minutes < 10 * 60))
            time->clock = CLOCK_24;
    }
    *rest = after;
    return true;
}

static void write_hours(int start, int end, Writer *out) {
    writer_format(out, "%02d:%02d-%02d:%02d", start / 60, start % 60, end / 60, end % 60);
}

/* Hours without "am" and "pm" are read on the clock of 24, though they may have been meant on that of 12. */
static void doubt_clock(Slice written, Time start, Time end, Writer *message) {
    enum { SMALL_HOURS_END = 6 * 60 };
    int other_start = start.minutes, other_end = end.minutes;
    bool is_overnight = end.minutes < start.minutes;
    if (end.clock == CLOCK_UNSAID && is_overnight && end.minutes + NOON > start.minutes &&
        start.minutes < NOON + 60)
        other_end += NOON;
    if (start.clock == CLOCK_UNSAID && end.clock == CLOCK_UNSAID && !is_overnight &&
        start.minutes < SMALL_HOURS_END && end.minutes < NOON) {
        other_start += NOON;
        other_end += NOON;
    }
    if (start.clock == CLOCK_UNSAID && end.clock == CLOCK_AM && is_overnight && start.minutes < NOON)
        other_start += NOON;
    if (other_start == start.minutes && other_end == end.minutes)
        return;
    writer_format(message, "\"%.*s\" is read as ", SLICE_ARGUMENTS(slice_head(written, 40)));
    write_hours(start.minutes, end.minutes, message);
    writer_put_string(message, is_overnight ? ", through the night" : ", in the early morning");
    writer_put_string(message, "; if you meant ");
    write_hours(other_start, other_end, message);
    writer_put_string(message, ", write that. ");
}

/* hours: time to time. After "from" or "until" one time is enough. */
static bool cut_hours(Slice *rest, Openness openness, Hours *hours, Writer *message) {
    Slice after = *rest;
    Time start = {0, CLOCK_24}, end = start;
    if (!cut_time(&after, openness == OPEN_START ? &end : &start))
        return false;
    Slice after_first = after;
    if (openness == OPEN_START || !cut_to(&after) || !cut_time(&after, &end)) {
        if (openness == OPEN_NEITHER)
            return false;
        after = after_first;
    }
    /* In "1-4pm" both are in the afternoon, but not in "9-5pm". */
    if (start.clock == CLOCK_UNSAID && end.clock == CLOCK_PM && start.minutes + NOON < end.minutes)
        start = (Time){start.minutes + NOON, CLOCK_PM};
    doubt_clock(slice_trim(slice_between(rest->data, after.data)), start, end, message);
    *hours = (Hours){(uint16_t)(start.minutes % MINUTES_PER_DAY),
                     (uint16_t)(end.minutes ? end.minutes : MINUTES_PER_DAY)};
    if (hours->start == hours->end)
        return false;
    *rest = after;
    return true;
}

static void doubt_dates(Slice written, Hours hours, DateRange dates, Writer *message) {
    writer_format(message, "\"%.*s\" is read as the hours ", SLICE_ARGUMENTS(slice_head(written, 40)));
    write_hours(hours.start, hours.end, message);
    writer_format(message, "; for dates, write \"%d %s", dates.first % DATE_MONTH,
                  month_names[dates.first / DATE_MONTH - 1]);
    writer_format(message, " to %d %s\". ", dates.last % DATE_MONTH,
                  month_names[dates.last / DATE_MONTH - 1]);
}

/* term: "all day" | "24/7" | ("from" | "until")? (days | dates | hours) */
bool term_cut(Slice *rest, Term *term, Writer *message) {
    Slice after = slice_trim_start(*rest);
    *term = (Term){TERM_HOURS, .hours = ALL_DAY};
    if (cut_text(&after, "all day") || cut_text(&after, "24/7") || cut_text(&after, "24 hours")) {
        *rest = after;
        return true;
    }
    Openness openness = OPEN_NEITHER;
    if (term_cut_word(&after, "from since starting"))
        openness = OPEN_END;
    else if (term_cut_word(&after, "until till through"))
        openness = OPEN_START;
    Slice after_dates = after, after_hours = after;
    bool may_be_time;
    size_t said = message->length;
    if (openness != OPEN_START && cut_days(&after, &term->days)) {
        term->kind = TERM_DAYS;
        *rest = after;
        return openness == OPEN_NEITHER || term->days & (term->days - 1);
    }
    bool has_dates = cut_dates(&after_dates, openness, &term->dates, &may_be_time, message);
    if (message->length > said)
        return false;
    if ((!has_dates || may_be_time) && cut_hours(&after_hours, openness, &term->hours, message)) {
        if (has_dates && after_dates.data == after_hours.data)
            doubt_dates(slice_trim(slice_between(rest->data, after_hours.data)), term->hours, term->dates,
                        message);
        *rest = after_hours;
        return true;
    }
    term->kind = TERM_DATES;
    if (has_dates)
        *rest = after_dates;
    return has_dates;
}
