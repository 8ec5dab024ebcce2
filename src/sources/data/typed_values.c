#include "sources/data/typed_values.h"

#include "sources/data/dates.h"
#include "sources/data/moment.h"
#include "sources/sets/names.h"

/* 0 if it has none. */
static char decimal_mark_of(Slice text, Locale *locale) {
    size_t point = slice_find_last_byte(text, '.'), comma = slice_find_last_byte(text, ',');
    if (point < text.length && comma < text.length)
        return point > comma ? '.' : ',';
    size_t at = point < comma ? point : comma;
    if (at == text.length || slice_find_byte(text, text.data[at]) < at)
        return 0;
    bool may_group = locale && text.length - at == 4 && at && text.data[0] != '0';
    return (char)(may_group && locale_mark(locale, MARK_GROUPING)[0] == text.data[at] ? 0 : text.data[at]);
}

bool typed_number(Slice text, Locale *locale, double *number) {
    char buffer[64];
    Writer plain = writer_over(buffer, sizeof buffer);
    text = slice_trim(text);
    char mark = decimal_mark_of(text, locale);
    for (size_t i = 0; i < text.length; i++) {
        bool groups = strchr(".,' ", text.data[i]) && text.data[i] != mark;
        if (groups &&
            (i + 3 >= text.length || !ascii_is_digit(text.data[i + 2]) || !ascii_is_digit(text.data[i + 3])))
            return false;
        if (!groups)
            writer_put_byte(&plain, (char)(text.data[i] == mark ? '.' : text.data[i]));
    }
    Slice rest = writer_text(&plain);
    return !plain.overflowed && slice_cut_number(&rest, number) && !rest.length;
}

static bool is_written_as(Slice text, Locale *locale, DateStyle style, int64_t reading) {
    char buffer[128];
    Writer words = writer_over(buffer, sizeof buffer);
    locale_write_date(locale, style, reading, &words);
    words.length -= slice_ends_with(writer_text(&words), ".");
    text.length -= slice_ends_with(text, ".");
    return names_are_alike(text, writer_text(&words));
}

static bool puts_month_first(Locale *locale) {
    char buffer[64];
    Writer sample = writer_over(buffer, sizeof buffer);
    locale_write_date(locale, DATE_NUMERIC, reading_of_civil((Civil){2000, 11, 25, 0, 0, 0}), &sample);
    return slice_starts_with(writer_text(&sample), "11");
}

/* The number of a month that is named in the language or in English; or 0. */
static int month_named(Slice word, Locale *locale) {
    for (int month = 1; month <= 12; month++) {
        int64_t reading = reading_of_civil((Civil){2000, month, 1, 0, 0, 0});
        if (is_written_as(word, locale, DATE_LONG_MONTH, reading) ||
            is_written_as(word, locale, DATE_SHORT_MONTH, reading))
            return month;
    }
    return 1 + slice_word_index(slice_head(word, 3), "jan feb mar apr may jun jul aug sep oct nov dec");
}

/* Its numbers in their order, and its month if that is a word. Other words, as a weekday is, do not count. */
static int read_parts(Slice text, Locale *locale, int numbers[3], int *month) {
    int count = 0;
    for (size_t length; text.length && count < 3; text = slice_skip(text, length ? length : 1)) {
        bool is_number = ascii_is_digit(text.data[0]);
        for (length = 0; length < text.length && !strchr(" .,/-", text.data[length]) &&
                         ascii_is_digit(text.data[length]) == is_number;)
            length++;
        if (is_number && slice_starts_with(slice_skip(text, length), ":"))
            break;
        if (is_number)
            count += slice_to_integer(slice_head(text, length), 0, 9999, &numbers[count]);
        else if (length > 2 && month_named(slice_head(text, length), locale))
            *month = month_named(slice_head(text, length), locale);
    }
    return count;
}

bool typed_date(Slice text, Locale *locale, int64_t today, int64_t *reading) {
    int numbers[3], month = 0;
    if (slice_to_integer(slice_head(text, 4), 1000, 9999, &(int){0}) && date_parse(text, reading)) {
        *reading = moment_reading(*reading);
        return true;
    }
    int count = read_parts(text, locale, numbers, &month), needed = month ? 1 : 2;
    if (count < needed)
        return false;
    Civil civil = {count > needed ? numbers[needed] : civil_of_reading(today).year,
                   month ? month : numbers[1],
                   numbers[0],
                   0,
                   0,
                   0};
    bool has_dots = slice_find_byte(text, '.') < text.length;
    if (!month && count == 3 && numbers[0] > 31)
        civil = (Civil){numbers[0], numbers[1], numbers[2], 0, 0, 0};
    else if (!month && (civil.month > 12 || (civil.day <= 12 && !has_dots && puts_month_first(locale))))
        civil = (Civil){civil.year, civil.day, civil.month, 0, 0, 0};
    civil.year += civil.year < 100 ? 2000 : 0;
    *reading = reading_of_civil(civil);
    return civil.month >= 1 && civil.month <= 12 && civil_of_reading(*reading).day == civil.day;
}

bool typed_names_weekday(Slice text, Locale *locale, int64_t day) {
    /* The first of January 1970 was a Thursday. */
    Slice english = slice_word_at("thursday friday saturday sunday monday tuesday wednesday",
                                  (int)(day / DAY_SECONDS % 7 + 7) % 7);
    for (size_t i = 0; i < text.length; i++)
        if (ascii_is_digit(text.data[i]))
            return false;
    for (Slice word; (word = slice_cut_word(&text)).length;) {
        word.length -= slice_ends_with(word, ",");
        if (is_written_as(word, locale, DATE_WEEKDAY, day) ||
            is_written_as(word, locale, DATE_SHORT_WEEKDAY, day) ||
            (word.length >= 3 && slice_equal_folded(word, slice_head(english, word.length))))
            return true;
    }
    return false;
}

bool typed_is_no(Slice text) {
    Slice words =
        SLICE("no n false 0 - – — nein falsch non faux falso não nao nee onwaar nie ne nej nei hayır "
              "нет ні لا לא नहीं いいえ 아니요 否");
    text = slice_trim(text);
    text.length -= slice_ends_with(text, ".");
    for (Slice word; (word = slice_cut_word(&words)).length;)
        if (names_are_alike(text, word))
            return true;
    return !text.length;
}
