#include "sources/data/cell_number.h"

#include "sources/data/cell_code.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The places for digits lie in up to three runs. In a fraction the second and third are above and below its
 * line. */
typedef enum { RUN_WHOLE, RUN_DECIMALS, RUN_EXPONENT, RUN_COUNT } Run;

enum { MOST_DECIMALS = 20, LARGEST = 60 };

typedef struct {
    int places[RUN_COUNT];
    int needed_decimals;
    double scale;
    bool has_groups, has_exponent;
} Shape;

static bool is_place(char sign) {
    return sign == '0' || sign == '#' || sign == '?';
}

static Run run_after(Run run, char sign) {
    if (sign == 'E')
        return RUN_EXPONENT;
    return sign == '.' && run == RUN_WHOLE ? RUN_DECIMALS : run;
}

/* A comma between places makes groups, and one after them thousands. */
static Shape shape_of(Slice code) {
    Shape shape = {.scale = 1};
    for (Run run = RUN_WHOLE; code.length;) {
        char sign = cell_code_cut(&code).sign;
        run = run_after(run, sign);
        shape.places[run] += is_place(sign);
        if (sign == '0' && run == RUN_DECIMALS)
            shape.needed_decimals = shape.places[run];
        if (sign == ',' && code.length && is_place(code.data[0]))
            shape.has_groups = true;
        else if (sign == ',' && shape.places[RUN_WHOLE])
            shape.scale /= 1000;
        shape.scale *= sign == '%' ? 100 : 1;
        shape.has_exponent |= sign == 'E';
    }
    return shape;
}

static void write_general(double number, Locale *locale, Writer *out) {
    char text[40];
    snprintf(text, sizeof text, "%.*G", number == floor(number) ? 15 : 10, number);
    /* C gives small numbers an exponent much sooner than a spreadsheet does. */
    if (number < 1e-4 && number >= 1e-9) {
        size_t length = (size_t)snprintf(text, sizeof text, "%.15f", number);
        while (text[length - 1] == '0')
            text[--length] = '\0';
    }
    Slice rest = slice_of(text);
    writer_put(out, slice_cut(&rest, '.'));
    if (rest.length)
        writer_format(out, "%s%s", locale_mark(locale, MARK_DECIMAL), rest.data);
}

typedef struct {
    Slice digits;
    int places_left;
    const char *group; /* the mark, or NULL */
    bool has_begun;
} Integer;

/* The first place takes all the digits that there are no places for. */
static void put_place(Integer *integer, char sign, Writer *out) {
    size_t place = (size_t)--integer->places_left, length = integer->digits.length;
    for (size_t at = !integer->has_begun && length > place ? length : place + 1; at-- > place;) {
        if (at >= length && sign != '0')
            continue;
        writer_put_byte(out, (char)(at < length ? integer->digits.data[length - 1 - at] : '0'));
        if (integer->group && at && at % 3 == 0)
            writer_put_string(out, integer->group);
    }
    integer->has_begun = true;
}

/* Halves go up, also those that binary numbers hold as a hair less. */
static double rounded(double number, int decimals) {
    double scale = pow(10, decimals);
    return number * scale < 1e14 ? floor(number * scale * (1 + 1e-15) + 0.5) / scale : number;
}

static int take_exponent(double *number, const Shape *shape) {
    int step = shape->places[RUN_WHOLE] > 1 ? shape->places[RUN_WHOLE] : 1;
    int exponent = *number > 0 ? (int)floor(floor(log10(*number)) / step) * step : 0;
    /* Rounding may carry into a digit that there is no place for. */
    if (rounded(*number / pow(10, exponent), shape->places[RUN_DECIMALS]) >= pow(10, step))
        exponent += step;
    *number /= pow(10, exponent);
    return exponent;
}

static void write_decimal(Slice code, double number, Locale *locale, Writer *out) {
    Shape shape = shape_of(code);
    char text[LARGEST + MOST_DECIMALS + 8], power[16];
    number *= shape.scale;
    int exponent = shape.has_exponent && isfinite(number) ? take_exponent(&number, &shape) : 0;
    int decimal_count = (int)fmin(MOST_DECIMALS, shape.places[RUN_DECIMALS]);
    snprintf(text, sizeof text, "%.*f", decimal_count,
             rounded(fmin(number, pow(10, LARGEST)), decimal_count));
    snprintf(power, sizeof power, "%d", abs(exponent));
    Slice decimals = slice_of(text), whole = slice_cut(&decimals, '.');
    while ((int)decimals.length > shape.needed_decimals && slice_ends_with(decimals, "0"))
        decimals.length--;
    Integer integers[RUN_COUNT] = {
        [RUN_WHOLE] = {slice_skip(whole, slice_is(whole, "0")), shape.places[RUN_WHOLE],
                       shape.has_groups ? locale_mark(locale, MARK_GROUPING) : NULL, false},
        [RUN_EXPONENT] = {slice_of(power), shape.places[RUN_EXPONENT], NULL, false}};
    for (Run run = RUN_WHOLE; code.length;) {
        CodePiece piece = cell_code_cut(&code);
        if (piece.sign == '.' && run == RUN_WHOLE) {
            writer_put(out, shape.places[RUN_WHOLE] ? SLICE("") : integers[RUN_WHOLE].digits);
            writer_put_string(out, decimals.length ? locale_mark(locale, MARK_DECIMAL) : "");
        } else if (is_place(piece.sign) && run == RUN_DECIMALS) {
            writer_put(out, slice_head(decimals, 1));
            decimals = slice_skip(decimals, 1);
        } else if (is_place(piece.sign)) {
            put_place(&integers[run], piece.sign, out);
        } else if (piece.sign == 'E') {
            writer_put_byte(out, 'E');
            if (exponent < 0 || slice_ends_with(piece.text, "+"))
                writer_put_byte(out, exponent < 0 ? '-' : '+');
        } else if (piece.sign == 'G' || piece.sign == '@') {
            write_general(number, locale, out);
        } else if (piece.sign != ',' && piece.sign != '[') {
            writer_put(out, piece.text);
        }
        run = run_after(run, piece.sign);
    }
}

/* A fraction's code, as in `"~"# ??/?? "lb"`. */
typedef struct {
    Slice whole; /* with the text before and after its places */
    Slice below;
    Slice after;
} Fraction;

static bool is_place_or_digit(char c) {
    return is_place(c) || ascii_is_digit(c);
}

/* False if the code has none. */
static bool find_fraction(Slice code, Fraction *fraction) {
    const char *above = NULL;
    for (Slice rest = code; rest.length;) {
        CodePiece piece = cell_code_cut(&rest);
        if (piece.sign == '/' && above && rest.length && is_place_or_digit(rest.data[0])) {
            size_t length = 0;
            while (length < rest.length && is_place_or_digit(rest.data[length]))
                length++;
            *fraction = (Fraction){slice_between(code.data, above), slice_head(rest, length),
                                   slice_skip(rest, length)};
            return true;
        }
        if (!is_place(piece.sign))
            above = NULL;
        else if (!above)
            above = piece.text.data;
    }
    return false;
}

/* "?" takes the nearest fraction with one digit below its line, and "8" eighths. */
static double denominator_of(Slice below, double part) {
    enum { MOST_DIGITS = 4 };
    double stated = 0, best = 1;
    if (slice_cut_number(&(Slice){below.data, below.length}, &stated) && stated >= 1)
        return stated;
    for (int tried = 2; tried < pow(10, fmin(MOST_DIGITS, (double)below.length)); tried++)
        if (fabs(round(part * tried) / tried - part) < fabs(round(part * best) / best - part) - 1e-12)
            best = tried;
    return best;
}

static void write_fraction(Fraction fraction, double number, Locale *locale, Writer *out) {
    bool has_whole = shape_of(fraction.whole).places[RUN_WHOLE];
    double whole = has_whole ? floor(number) : 0;
    double denominator = denominator_of(fraction.below, number - whole);
    double count = round((number - whole) * denominator);
    if (has_whole && count == denominator) {
        whole++;
        count = 0;
    }
    write_decimal(fraction.whole, whole, locale, out);
    if (count > 0 || !has_whole)
        writer_format(out, "%.15g/%.15g", count, denominator);
    else if (whole == 0 && slice_find_byte(fraction.whole, '0') == fraction.whole.length)
        writer_put_byte(out, '0');
    write_decimal(fraction.after, 0, locale, out);
}

void cell_number_write(Slice code, double number, Locale *locale, Writer *out) {
    Fraction fraction;
    if (find_fraction(code, &fraction))
        write_fraction(fraction, number, locale, out);
    else
        write_decimal(code, number, locale, out);
}
