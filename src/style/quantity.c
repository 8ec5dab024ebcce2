#include "style/quantity.h"

#include "style/css_scanner.h"

#include <math.h>

static bool apply_unit(const CssToken *token, const Units *units, Quantity *quantity) {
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
                 {"lvw", width}};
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
        else
            return false;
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
    int function = token.kind == CSS_FUNCTION        ? slice_word_index(token.text, "calc min max clamp")
                   : depth && token.delimiter == '(' ? FUNCTION_CALC
                                                     : -1;
    return function >= 0 && depth < LIMIT_SHEET_NESTING &&
           parse_arguments(css_take_block(rest, ')'), (MathFunction)function, units, depth + 1, quantity);
}

bool quantity_parse(Slice *rest, const Units *units, Quantity *quantity) {
    return parse_value(rest, units, 0, quantity);
}
