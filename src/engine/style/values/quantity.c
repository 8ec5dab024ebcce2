/* A recursive descent over calc()'s grammar: a sum is products, and a product is values (CSS Values 4,
 * 10). Units are resolved as they are met. */
#include "engine/style/values/quantity.h"

#include "engine/style/sheets/css_scanner.h"

#include <math.h>

static bool apply_other_unit(const CssToken *token, const Units *units, Quantity *quantity) {
    static const double degrees[] = {1, 360, 180 / M_PI, 0.9}, milliseconds[] = {1, 1000};
    bool is_angle = units->numbers == COUNTS_DEGREES;
    int unit = slice_word_index(token->text, is_angle ? "deg turn rad grad" : "ms s");
    if (unit >= 0)
        *quantity = (Quantity){.number = token->number * (is_angle ? degrees : milliseconds)[unit],
                               .has_other_unit = true};
    return unit >= 0;
}

static bool apply_unit(const CssToken *token, const Units *units, Quantity *quantity) {
    if (units->numbers && apply_other_unit(token, units, quantity))
        return true;
    /* Nearly every length is in these. */
    if (slice_equal(token->text, SLICE("px"))) {
        *quantity = (Quantity){.pixels = token->number * units->zoom, .has_length = true};
        return true;
    }
    double width = units->viewport.width / 100.0, height = units->viewport.height / 100.0,
           inch = 96.0 * units->zoom;
    const struct {
        const char *name;
        double pixels;
    } table[] = {{"em", units->font_size},
                 {"ex", units->x_height},
                 {"ch", units->zero_width},
                 {"px", units->zoom},
                 {"rem", units->root_font_size},
                 {"pt", inch / 72},
                 {"pc", inch / 6},
                 {"in", inch},
                 {"cm", inch / 2.54},
                 {"mm", inch / 25.4},
                 {"q", inch / 101.6},
                 {"vw", width},
                 {"vh", height},
                 {"vmin", fmin(width, height)},
                 {"vmax", fmax(width, height)},
                 {"dvh", height},
                 {"svh", height},
                 {"lvh", height},
                 {"dvw", width},
                 {"svw", width},
                 {"lvw", width},
                 {"vi", width},
                 {"vb", height},
                 {"lh", units->line_height},
                 {"rlh", 1.15 * units->root_font_size},
                 {"cap", 0.66 * units->font_size},
                 {"ic", units->font_size},
                 {"cqw", units->container.width / 100.0},
                 {"cqi", units->container.width / 100.0},
                 {"cqh", units->container.height / 100.0},
                 {"cqb", units->container.height / 100.0},
                 {"cqmin", int_min(units->container.width, units->container.height) / 100.0},
                 {"cqmax", int_max(units->container.width, units->container.height) / 100.0}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        if (!css_name_is(token, table[i].name))
            continue;
        *quantity = (Quantity){
            .pixels = token->number * table[i].pixels, .has_length = true, .is_font_relative = i < 3};
        return true;
    }
    return false;
}

static Quantity scaled(Quantity quantity, double factor) {
    factor = fmax(-1e9, fmin(1e9, factor));
    quantity.pixels *= factor;
    quantity.percent *= factor;
    quantity.number *= factor;
    quantity.least *= fmax(0, factor);
    quantity.most *= fmax(0, factor);
    return quantity;
}

static bool parse_value(Slice *rest, const Units *units, int depth, Quantity *quantity);

/* product: value (("*" | "/") value)* */
static bool parse_product(Slice *rest, const Units *units, int depth, Quantity *product) {
    if (!parse_value(rest, units, depth, product))
        return false;
    for (bool divides; (divides = css_take_delimiter(rest, '/')) || css_take_delimiter(rest, '*');) {
        Quantity factor;
        if (!parse_value(rest, units, depth, &factor))
            return false;
        if (quantity_is_number(factor))
            *product = scaled(*product, !divides             ? factor.number
                                        : factor.number != 0 ? 1 / factor.number
                                                             : 1e9);
        else if (quantity_is_number(*product) && !divides)
            *product = scaled(factor, product->number);
        else if (divides && !factor.has_percent && !product->has_percent && factor.pixels != 0)
            *product = (Quantity){.number = product->pixels / factor.pixels};
        else
            return false;
        product->has_other_unit |= factor.has_other_unit;
    }
    return true;
}

/* sum: product (("+" | "-") product)* */
static bool parse_sum(Slice *rest, const Units *units, int depth, Quantity *sum) {
    if (!parse_product(rest, units, depth, sum))
        return false;
    for (bool subtracts; (subtracts = css_take_delimiter(rest, '-')) || css_take_delimiter(rest, '+');) {
        Quantity term;
        if (!parse_product(rest, units, depth, &term) || quantity_is_number(term) != quantity_is_number(*sum))
            return false;
        term = scaled(term, subtracts ? -1 : 1);
        if (term.has_percent && !sum->has_percent) {
            Quantity first = *sum;
            *sum = term;
            term = first;
        }
        sum->least = sum->least > 0 && !term.has_percent ? sum->least + term.pixels : 0;
        sum->most = sum->most > 0 && !term.has_percent ? sum->most + term.pixels : 0;
        sum->pixels += term.pixels;
        sum->percent += term.percent;
        sum->number += term.number;
        sum->has_length |= term.has_length;
        sum->has_percent |= term.has_percent;
    }
    return true;
}

/* Styles are computed before layout, so two percentages are compared as shares of the viewport's width. */
static double magnitude(Quantity quantity, const Units *units) {
    return quantity.pixels + quantity.number + quantity.percent * units->viewport.width / 100;
}

static Quantity pick(Quantity a, Quantity b, bool wants_less, const Units *units) {
    Quantity relative = a.has_percent ? a : b, bound = a.has_percent ? b : a;
    if (!relative.has_percent || bound.has_percent || bound.pixels < 1)
        return (magnitude(b, units) < magnitude(a, units)) == wants_less ? b : a;
    if (wants_less)
        relative.most = relative.most > 0 ? fmin(relative.most, bound.pixels) : bound.pixels;
    else
        relative.least = fmax(relative.least, bound.pixels);
    return relative;
}

typedef enum { FUNCTION_CALC, FUNCTION_MIN, FUNCTION_MAX, FUNCTION_CLAMP } MathFunction;

/* arguments: sum ("," sum)* */
static bool parse_arguments(Slice inside, MathFunction function, const Units *units, int depth,
                            Quantity *result) {
    if (!parse_sum(&inside, units, depth, result))
        return false;
    Quantity first = *result, next;
    int count = 1;
    for (; function != FUNCTION_CALC && css_take_delimiter(&inside, ','); count++) {
        if (!parse_sum(&inside, units, depth, &next) || quantity_is_number(next) != quantity_is_number(first))
            return false;
        bool wants_less = function == FUNCTION_MIN || (function == FUNCTION_CLAMP && count == 2);
        *result = pick(*result, next, wants_less, units);
    }
    if (function == FUNCTION_CLAMP)
        *result = pick(*result, first, false, units);
    result->is_calculated = true;
    return css_is_finished(inside) && (function != FUNCTION_CLAMP || count == 3) &&
           isfinite(magnitude(*result, units));
}

typedef enum { ROUND_NEAREST, ROUND_UP, ROUND_DOWN, ROUND_TO_ZERO } Rounding;
enum { ABS, ROUND, MOD, REM, HYPOT, SIGN, POW, SQRT, EXP, LOG, SIN, COS, TAN, ASIN, ACOS, ATAN, ATAN2 };
#define OTHER_FUNCTIONS "abs round mod rem hypot sign pow sqrt exp log sin cos tan asin acos atan atan2"

static double rounded(double value, double step, Rounding way) {
    double (*const ways[])(double) = {floor, ceil, floor, trunc};
    return ways[way](value / step + (way == ROUND_NEAREST ? 0.5 : 0)) * step;
}

/* `b` is NAN if there is only one argument. */
static double apply_function(int function, double a, double b, Rounding way) {
    switch (function) {
    case ABS: return fabs(a);
    case ROUND: return rounded(a, isnan(b) ? 1 : fabs(b), way);
    case MOD: return a - b * floor(a / b);
    case REM: return fmod(a, b);
    case HYPOT: return isnan(b) ? fabs(a) : hypot(a, b);
    case SIGN: return (a > 0) - (a < 0);
    case POW: return pow(a, b);
    case SQRT: return sqrt(a);
    case EXP: return exp(a);
    case LOG: return isnan(b) ? log(a) : log(a) / log(b);
    case SIN: return sin(a);
    case COS: return cos(a);
    case TAN: return tan(a);
    case ASIN: return asin(a) * 180 / M_PI;
    case ACOS: return acos(a) * 180 / M_PI;
    default: return atan2(a, function == ATAN ? 1 : b) * 180 / M_PI;
    }
}

/* Those before SIGN give what they are given, and the rest a number or an angle. */
static bool parse_other_function(Slice inside, int function, Units units, int depth, Quantity *result) {
    int way = function == ROUND ? css_take_keyword_of(&inside, "nearest up down to-zero") : -1;
    bool takes_angle = function >= SIN && function <= TAN;
    Quantity first, second = {.number = NAN};
    if (takes_angle)
        units.numbers = COUNTS_DEGREES;
    if ((way >= 0 && !css_take_delimiter(&inside, ',')) || !parse_sum(&inside, &units, depth, &first) ||
        (css_take_delimiter(&inside, ',') && !parse_sum(&inside, &units, depth, &second)) ||
        (first.has_percent && first.has_length))
        return false;
    double a = (first.pixels + first.number + first.percent) *
               (takes_angle && first.has_other_unit ? M_PI / 180 : 1);
    double value = apply_function(function, a, second.pixels + second.number + second.percent,
                                  (Rounding)int_max(0, way));
    *result = function < SIGN ? first : (Quantity){.has_other_unit = function >= ASIN};
    value = isnan(value) ? 0 : fmax(-1e9, fmin(1e9, value));
    *(result->has_length    ? &result->pixels
      : result->has_percent ? &result->percent
                            : &result->number) = value;
    result->is_calculated = true;
    return css_is_finished(inside);
}

static bool find_constant(Slice name, const Units *units, int depth, Quantity *quantity) {
    static const double constants[] = {M_PI, M_E, 1e9, -1e9, 0};
    int own = units->names ? slice_word_index(name, units->names) : -1;
    int known = depth ? slice_word_index(name, "pi e infinity -infinity nan") : -1;
    if (own >= 0 || known >= 0)
        *quantity = (Quantity){.number = own >= 0 ? units->values[own] : constants[known]};
    return own >= 0 || known >= 0;
}

/* value: number | percentage | dimension | function arguments ")" | "(" sum ")" */
static bool parse_value(Slice *rest, const Units *units, int depth, Quantity *quantity) {
    CssToken token = css_next(rest);
    if (token.kind == CSS_DIMENSION)
        return apply_unit(&token, units, quantity);
    if (token.kind == CSS_NUMBER || token.kind == CSS_PERCENTAGE) {
        *quantity = token.kind == CSS_NUMBER ? (Quantity){.number = token.number}
                                             : (Quantity){.percent = token.number, .has_percent = true};
        return true;
    }
    if (token.kind == CSS_IDENT)
        return find_constant(token.text, units, depth, quantity);
    int other = token.kind == CSS_FUNCTION ? slice_word_index(token.text, OTHER_FUNCTIONS) : -1;
    if (other >= 0 && depth < 4 * LIMIT_SHEET_NESTING)
        return parse_other_function(css_take_block(rest, ')'), other, *units, depth + 1, quantity);
    int function = token.kind == CSS_FUNCTION        ? slice_word_index(token.text, "calc min max clamp")
                   : depth && token.delimiter == '(' ? FUNCTION_CALC
                                                     : -1;
    return function >= 0 && depth < 4 * LIMIT_SHEET_NESTING &&
           parse_arguments(css_take_block(rest, ')'), (MathFunction)function, units, depth + 1, quantity);
}

bool quantity_parse(Slice *rest, const Units *units, Quantity *quantity) {
    return parse_value(rest, units, 0, quantity);
}

static bool take_other(Slice *rest, const Units *units, bool takes_zero, double *value) {
    Slice after = *rest;
    Quantity quantity;
    if (!quantity_parse(&after, units, &quantity) || !quantity_is_number(quantity) ||
        !(quantity.has_other_unit || (takes_zero && quantity.number == 0)))
        return false;
    *value = fmax(-1e9, fmin(1e9, quantity.number));
    *rest = after;
    return true;
}

bool quantity_take_degrees(Slice *rest, const Units *units, double *degrees) {
    Units own = *units;
    own.numbers = COUNTS_DEGREES;
    return take_other(rest, &own, true, degrees);
}

bool quantity_take_milliseconds(Slice *rest, double *milliseconds) {
    return take_other(rest, &(Units){.numbers = COUNTS_MILLISECONDS}, false, milliseconds);
}
