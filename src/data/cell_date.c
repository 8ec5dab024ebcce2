#include "data/cell_date.h"

#include "data/cell_code.h"
#include "data/moment.h"

#include <math.h>

enum { LAST_DAY = 2958465 };

typedef struct {
    Locale *locale;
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
    return (char)(piece.sign && strchr("ymdhs", piece.sign) ? piece.sign : 0);
}

static char next_unit(Slice code) {
    char unit = 0;
    while (code.length && !unit)
        unit = unit_of(cell_code_cut(&code));
    return unit;
}

bool cell_date_is(Slice code) {
    return next_unit(code);
}

static void put_number(const Date *date, long long number, CodePiece piece) {
    writer_format(date->out, "%0*lld", piece.text.length > 1 ? 2 : 1, number);
}

static void put_part(const Date *date, CodePiece piece, bool is_minutes) {
    const Civil *civil = &date->civil;
    size_t width = piece.text.length;
    if (piece.sign == 'y')
        writer_format(date->out, "%02d", width > 2 ? civil->year : civil->year % 100);
    else if (piece.sign == 'm' && width > 2)
        locale_write_date(date->locale, width == 4 ? DATE_LONG_MONTH : DATE_SHORT_MONTH, date->reading,
                          date->out);
    else if (piece.sign == 'd' && width > 2)
        locale_write_date(date->locale, width > 3 ? DATE_WEEKDAY : DATE_SHORT_WEEKDAY, date->reading,
                          date->out);
    else if (piece.sign == 'm')
        put_number(date, is_minutes ? civil->minute : civil->month, piece);
    else if (piece.sign == 'h')
        put_number(date, date->has_half_days ? (civil->hour + 11) % 12 + 1 : civil->hour, piece);
    else
        put_number(date, piece.sign == 'd' ? civil->day : civil->second, piece);
}

/* Returns whether the rest of the code is only an example of what the reader's own system would show. */
static bool put_bracketed(const Date *date, CodePiece piece) {
    if (is_elapsed(piece)) {
        char unit = unit_of(piece);
        put_number(date,
                   date->seconds / (unit == 'h'   ? HOUR_SECONDS
                                    : unit == 'm' ? MINUTE_SECONDS
                                                  : 1),
                   piece);
        return false;
    }
    int own = slice_word_index(piece.text, "$-F800 $-x-sysdate $-short");
    if (own >= 0)
        locale_write_date(date->locale, own < 2 ? DATE_FULL : DATE_NUMERIC, date->reading, date->out);
    return own == 0 || own == 1;
}

static void put_pieces(const Date *date, Slice code) {
    char last_unit = 0;
    for (int place = 100; code.length;) {
        CodePiece piece = cell_code_cut(&code);
        if (piece.sign == '[') {
            if (put_bracketed(date, piece))
                return;
        } else if (unit_of(piece)) {
            put_part(date, piece, last_unit == 'h' || next_unit(code) == 's');
        } else if (piece.sign == 'p') {
            writer_put(date->out,
                       slice_head(date->civil.hour < 12 ? SLICE("AM") : SLICE("PM"), piece.text.length / 2));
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
    if (!(days >= 0 && days < LAST_DAY)) {
        writer_put_string(out, "###");
        return;
    }
    int64_t milliseconds = llround(days * DAY_SECONDS * 1000);
    if (slice_find(code, SLICE(".0")) == code.length)
        milliseconds = (milliseconds + 500) / 1000 * 1000;
    Date date = {locale, milliseconds / 1000, .milliseconds = (int)(milliseconds % 1000), .out = out};
    date.reading = date.seconds - (int64_t)DAYS_TO_1970 * DAY_SECONDS;
    date.civil = civil_of_reading(date.reading);
    for (Slice rest = code; rest.length;)
        date.has_half_days |= cell_code_cut(&rest).sign == 'p';
    put_pieces(&date, code);
}
