#include "sources/data/cell_date.h"

#include "sources/data/cell_code.h"
#include "sources/data/moment.h"

#include <math.h>

enum { LAST_DAY = 2958465, FIRST_DAY = -693593, BUDDHIST_YEARS = 543 };

/* The first four stand for the reader's own way to write a date or a time, and what follows them is only an
 * example. The last is ours, for the short date. */
#define SYSTEM_STYLES "$-F800 $-x-sysdate $-F400 $-x-systime $-short"

typedef struct {
    Locale *own_locale, *locale; /* the reader's, and the cell's */
    int64_t seconds, reading;
    int milliseconds;
    Civil civil;
    bool has_half_days;
    Writer *out;
} Date;

/* As "[h]", which counts on past a day. */
static bool is_elapsed(CodePiece piece) {
    return piece.sign == '[' && slice_word_index(piece.text, "h hh m mm s ss") >= 0;
}

static char unit_of(CodePiece piece) {
    if (is_elapsed(piece))
        return ascii_lower(piece.text.data[0]);
    return (char)(piece.sign && strchr("ymdhsangeb", piece.sign) ? piece.sign : 0);
}

static char next_unit(Slice code) {
    char unit = 0;
    while (code.length && !unit)
        unit = unit_of(cell_code_cut(&code));
    return unit;
}

/* A lone "g" or "e" beside places for digits is a unit that somebody has typed without quotes. */
bool cell_date_is(Slice code) {
    bool has_era = false, has_places = false;
    while (code.length) {
        CodePiece piece = cell_code_cut(&code);
        bool is_era = piece.sign == 'g' || piece.sign == 'e';
        if ((unit_of(piece) && !is_era) ||
            (piece.sign == '[' && slice_word_index(piece.text, SYSTEM_STYLES) >= 0))
            return true;
        has_era |= is_era;
        has_places |= piece.sign && strchr("0#?G", piece.sign);
    }
    return has_era && !has_places;
}

static void put_number(const Date *date, long long number, CodePiece piece) {
    writer_format(date->out, "%0*lld", piece.text.length > 1 ? 2 : 1, number);
}

static void put_words(const Date *date, DateStyle style) {
    locale_write_date(date->locale, style, date->reading, date->out);
}

static void put_year(const Date *date, int year, CodePiece piece) {
    writer_format(date->out, "%02d", piece.text.length > 2 ? year : year % 100);
}

static void put_month(const Date *date, CodePiece piece) {
    size_t width = piece.text.length;
    if (width <= 2)
        put_number(date, date->civil.month, piece);
    else if (width == 5)
        put_words(date, DATE_NARROW_MONTH);
    else
        put_words(date, width == 3 ? DATE_SHORT_MONTH : DATE_LONG_MONTH);
}

/* Outside Japanese there is no era, and its year is the usual one. */
static void put_era(const Date *date, CodePiece piece) {
    enum { CHARACTER_BYTES = 3 };
    char buffer[32];
    Writer words = writer_over(buffer, sizeof buffer);
    size_t width = piece.text.length;
    if (!slice_starts_with(slice_of(date->locale->language), "ja")) {
        if (piece.sign == 'e')
            writer_format(date->out, "%d", date->civil.year);
        return;
    }
    DateStyle era = width == 1 ? DATE_JAPANESE_ERA_LETTER : DATE_JAPANESE_ERA;
    locale_write_date(date->locale, piece.sign == 'e' ? DATE_JAPANESE_YEAR : era, date->reading, &words);
    writer_repeat(date->out, '0', piece.sign == 'e' && width > words.length);
    writer_put(date->out,
               slice_head(writer_text(&words), piece.sign == 'g' && width == 2 ? CHARACTER_BYTES : SIZE_MAX));
}

static void put_part(const Date *date, CodePiece piece, bool is_minutes) {
    const Civil *civil = &date->civil;
    size_t width = piece.text.length;
    switch (piece.sign) {
    case 'y': put_year(date, civil->year, piece); break;
    case 'b': put_year(date, civil->year + BUDDHIST_YEARS, piece); break;
    case 'g':
    case 'e': put_era(date, piece); break;
    case 'a': put_words(date, width > 3 ? DATE_WEEKDAY : DATE_SHORT_WEEKDAY); break;
    case 'n': put_words(date, width > 2 ? DATE_WEEKDAY : DATE_SHORT_WEEKDAY); break;
    case 'h': put_number(date, date->has_half_days ? (civil->hour + 11) % 12 + 1 : civil->hour, piece); break;
    case 's': put_number(date, civil->second, piece); break;
    case 'm':
        if (is_minutes && width <= 2)
            put_number(date, civil->minute, piece);
        else
            put_month(date, piece);
        break;
    default:
        if (width <= 2)
            put_number(date, civil->day, piece);
        else
            put_words(date, width > 3 ? DATE_WEEKDAY : DATE_SHORT_WEEKDAY);
    }
}

static void put_half_day(const Date *date, CodePiece piece) {
    bool is_morning = date->civil.hour < 12;
    Slice rest = piece.text, morning = slice_cut(&rest, '/');
    bool has_own_words = slice_is(piece.text, "AM/PM") &&
                         slice_word_index(slice_head(slice_of(date->locale->language), 2), "ja zh ko") >= 0;
    if (has_own_words)
        put_words(date, DATE_HALF_DAY);
    else if (slice_is(piece.text, "AM/PM"))
        writer_put_string(date->out, is_morning ? "AM" : "PM");
    else
        writer_put(date->out, is_morning ? morning : rest);
}

static void put_elapsed(const Date *date, CodePiece piece) {
    int64_t unit = unit_of(piece) == 'm' ? MINUTE_SECONDS : 1;
    put_number(date, date->seconds / (unit_of(piece) == 'h' ? HOUR_SECONDS : unit), piece);
}

/* Returns whether the rest of the code counts. */
static bool put_bracketed(Date *date, CodePiece piece) {
    static const DateStyle styles[] = {DATE_FULL, DATE_FULL, DATE_TIME_WITH_SECONDS, DATE_TIME_WITH_SECONDS,
                                       DATE_NUMERIC};
    int system = slice_word_index(piece.text, SYSTEM_STYLES);
    if (is_elapsed(piece))
        put_elapsed(date, piece);
    else if (system >= 0)
        locale_write_date(date->own_locale, styles[system], date->reading, date->out);
    else if (slice_starts_with(piece.text, "$-"))
        date->locale = locale_other(date->own_locale, slice_skip(piece.text, strlen("$-")));
    return system < 0 || styles[system] == DATE_NUMERIC;
}

static void put_pieces(Date *date, Slice code) {
    char last_unit = 0;
    for (int place = 100; code.length;) {
        CodePiece piece = cell_code_cut(&code);
        if (piece.sign == '[') {
            if (!put_bracketed(date, piece))
                return;
        } else if (unit_of(piece)) {
            put_part(date, piece, last_unit == 'h' || next_unit(code) == 's');
        } else if (piece.sign == 'p') {
            put_half_day(date, piece);
        } else if (piece.sign == '.' && last_unit == 's' && slice_starts_with(code, "0")) {
            writer_put_string(date->out, locale_mark(date->own_locale, MARK_DECIMAL));
        } else if (piece.sign == '0' && last_unit == 's') {
            writer_format(date->out, "%d", place ? date->milliseconds / place % 10 : 0);
            place /= 10;
        } else if (piece.sign != '@') {
            writer_put(date->out, piece.text);
        }
        last_unit = (char)(unit_of(piece) ? unit_of(piece) : last_unit);
    }
}

void cell_date_write(Slice code, double days, Locale *locale, Writer *out) {
    Date date = {locale, locale, .out = out};
    bool is_duration = false;
    int64_t step = 1000;
    for (Slice rest = code; rest.length;) {
        CodePiece piece = cell_code_cut(&rest);
        date.has_half_days |= piece.sign == 'p';
        is_duration |= is_elapsed(piece);
        step /= piece.sign == '0' && step > 1 ? 10 : 1;
    }
    if (!(days > FIRST_DAY && days < LAST_DAY + 1)) {
        writer_put_string(out, "###");
        return;
    }
    writer_repeat(out, '-', is_duration && days < 0);
    int64_t milliseconds =
        llround((is_duration ? fabs(days) : days) * DAY_SECONDS * 1000 / (double)step) * step;
    date.milliseconds = (int)((milliseconds % 1000 + 1000) % 1000);
    date.seconds = (milliseconds - date.milliseconds) / 1000;
    date.reading = date.seconds - (int64_t)DAYS_TO_1970 * DAY_SECONDS;
    date.civil = civil_of_reading(date.reading);
    put_pieces(&date, code);
}
