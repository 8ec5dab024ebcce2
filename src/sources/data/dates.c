#include "sources/data/dates.h"

#include "sources/data/moment.h"

typedef struct {
    Civil civil;
    bool has_time, has_zone;
    int offset;
} Reading;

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

/* Only names that mean one zone. Those of North America are RFC 822's. */
static bool find_named_zone(Slice name, int *offset) {
    static const struct {
        const char *names;
        int minutes;
    } zones[] = {{"hst", -600},
                 {"akst", -540},
                 {"pst akdt", -480},
                 {"mst pdt", -420},
                 {"cst mdt", -360},
                 {"est cdt", -300},
                 {"edt", -240},
                 {"z ut utc gmt wet", 0},
                 {"bst west cet mez", 60},
                 {"cest mesz eet sast", 120},
                 {"eest msk", 180},
                 {"hkt sgt awst", 480},
                 {"jst kst", 540},
                 {"acst", 570},
                 {"aest", 600},
                 {"acdt", 630},
                 {"aedt", 660},
                 {"nzst", 720},
                 {"nzdt", 780}};
    for (size_t i = 0; i < COUNT_OF(zones); i++) {
        *offset = zones[i].minutes * MINUTE_SECONDS;
        if (slice_word_index(name, zones[i].names) >= 0)
            return true;
    }
    return false;
}

bool date_parse_zone(Slice text, int *offset) {
    size_t sign = 0;
    while (sign < text.length && ascii_is_letter(text.data[sign]))
        sign++;
    if (sign == text.length)
        return find_named_zone(text, offset);
    if (!strchr("+-", text.data[sign]) || (sign && slice_word_index(slice_head(text, sign), "utc gmt") < 0))
        return false;
    Slice digits = slice_skip(text, sign + 1);
    bool has_one_hour_digit = digits.length == 3 && ascii_is_digit(digits.data[1]);
    int hours = cut_number(&digits, "", has_one_hour_digit ? 1 : 2), minutes = cut_or(&digits, ":.", 2, 0);
    *offset = (text.data[sign] == '-' ? -1 : 1) * (hours * HOUR_SECONDS + minutes * MINUTE_SECONDS);
    return !digits.length && hours >= 0 && hours <= 14 && minutes < 60;
}

static bool read_half_day(Reading *reading, Slice word) {
    int half = slice_word_index(word, "am pm a.m. p.m.");
    if (half < 0 || !reading->has_time || reading->civil.hour > 12)
        return false;
    reading->civil.hour = reading->civil.hour % 12 + 12 * (half % 2);
    return true;
}

/* An offset counts over a name beside it. */
static bool read_zone(Reading *reading, Slice word) {
    int offset;
    if (!date_parse_zone(word, &offset))
        return false;
    if (!reading->has_zone || !ascii_is_letter(word.data[word.length - 1]))
        reading->offset = offset;
    return reading->has_zone = true;
}

/* With the zone or the half of the day that may be joined to it. */
static bool read_time(Reading *reading, Slice word) {
    reading->has_time = true;
    reading->civil.hour = cut_number(&word, "", 2);
    reading->civil.minute = cut_or(&word, ":", 2, 0);
    reading->civil.second = cut_or(&word, ":", 2, 0);
    while (cut_number(&word, ".,", 9) >= 0)
        continue;
    return !word.length || read_half_day(reading, word) || read_zone(reading, word);
}

/* In full, or by its first three letters. From 0, or -1. */
static int index_of_name(Slice word, const char *names) {
    word.length -= slice_ends_with(word, ".");
    Slice rest = slice_of(names);
    for (int index = 0; rest.length; index++) {
        Slice name = slice_cut_word(&rest);
        if (word.length >= 3 && slice_equal_folded(word, slice_head(name, word.length)))
            return index;
    }
    return -1;
}

/* The day comes before the year, wherever the month stands. */
static bool read_number(Civil *civil, Slice word) {
    size_t length = word.length;
    int number = cut_number(&word, "", 4);
    bool is_year = civil->day || length - word.length > 2;
    if ((word.length && slice_word_index(word, ". st nd rd th") < 0) || (is_year && civil->year))
        return false;
    if (!is_year)
        civil->day = number;
    else
        civil->year = number >= 100 ? number : number + (number < 70 ? 2000 : 1900);
    return true;
}

static bool read_word(Reading *reading, Slice word) {
    int month = index_of_name(
        word, "january february march april may june july august september october november december");
    if (month >= 0 && !reading->civil.month)
        return (reading->civil.month = month + 1);
    if (ascii_is_digit(word.data[0]) && slice_find_byte(word, ':') < word.length)
        return !reading->has_time && read_time(reading, word);
    if (ascii_is_digit(word.data[0]))
        return read_number(&reading->civil, word);
    return index_of_name(word, "monday tuesday wednesday thursday friday saturday sunday") >= 0 ||
           slice_word_index(word, "- at") >= 0 || read_half_day(reading, word) || read_zone(reading, word);
}

/* "2026-05-26T14:10", or only its start. */
static bool cut_numeric_date(Slice *text, Civil *civil) {
    Slice rest = *text;
    int year = cut_number(&rest, "", 4);
    if (rest.length + 4 != text->length || slice_starts_with(rest, " "))
        return false;
    *civil = (Civil){.year = year, .month = cut_or(&rest, "-/", 2, 1)};
    civil->day = cut_or(&rest, "-/", 2, 1);
    *text = slice_skip(rest, slice_starts_with(rest, "T"));
    return true;
}

/* A first word with a comma is the weekday, in whatever language. In several, "mar" is Tuesday. */
static void skip_weekday(Slice *text) {
    Slice rest = *text, word = slice_cut_word(&rest);
    if (slice_ends_with(word, ",") && !ascii_is_digit(word.data[0]))
        *text = rest;
}

static bool is_real(Civil civil) {
    Civil noon = {civil.year, civil.month, civil.day, .hour = 12};
    return civil.year >= 1 && civil.month >= 1 && civil.month <= 12 && civil.hour >= 0 && civil.hour <= 24 &&
           civil.minute < 60 && civil.second <= 60 &&
           civil_of_reading(reading_of_civil(noon)).day == civil.day;
}

bool date_parse(Slice text, int64_t *moment) {
    Reading reading = {0};
    /* What stands in brackets is a comment. */
    text = slice_trim(slice_head(text, slice_find_byte(text, '(')));
    if (!cut_numeric_date(&text, &reading.civil))
        skip_weekday(&text);
    else if (text.length && ascii_is_digit(text.data[0]) && !read_time(&reading, slice_cut_word(&text)))
        return false;
    for (Slice word; (word = slice_cut_word(&text)).length;) {
        word.length -= slice_ends_with(word, ",");
        if (word.length && !read_word(&reading, word))
            return false;
    }
    if (!is_real(reading.civil))
        return false;
    int64_t shown = reading_of_civil(reading.civil);
    *moment = reading.has_zone ? shown - reading.offset : moment_of_reading(shown);
    return true;
}
