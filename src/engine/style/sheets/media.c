#include "engine/style/sheets/media.h"

#include <math.h>

/* condition: "not"? term (("and" | "or") term)*;  term: "(" (condition | test) ")" | function test ")" */
static bool holds(Slice rest, ConditionTest test, const void *context, int depth) {
    bool is_negated = css_take_keyword(&rest, "not"), result = true;
    for (int join = 0; join >= 0; join = css_take_keyword_of(&rest, "and or")) {
        CssToken opening = css_next(&rest);
        if ((opening.delimiter != '(' && opening.kind != CSS_FUNCTION) || depth == LIMIT_SHEET_NESTING)
            return false;
        Slice inside = css_take_block(&rest, ')');
        CssToken first = css_peek(inside);
        bool is_nested = opening.delimiter && (first.delimiter == '(' || css_name_is(&first, "not") ||
                                               css_name_is(&first, "selector"));
        bool term = is_nested ? holds(inside, test, context, depth + 1) : test(context, opening.text, inside);
        result = join ? result || term : result && term;
    }
    return css_is_finished(rest) && result != is_negated;
}

bool condition_holds(Slice condition, ConditionTest test, const void *context) {
    return holds(condition, test, context, 0);
}

/* value: length | number ("/" number)? | resolution */
static bool take_number(Slice *rest, double *value) {
    static const Units units = {
        .font_size = 16, .root_font_size = 16, .x_height = 8, .zero_width = 8, .zoom = 1};
    CssToken token = css_peek(*rest);
    int unit = token.kind == CSS_DIMENSION ? slice_word_index(token.text, "dpi dppx x") : -1;
    Quantity quantity = {0};
    if (unit >= 0)
        quantity.number = css_next(rest).number / (unit ? 1 : 96);
    else if (!quantity_parse(rest, &units, &quantity))
        return false;
    *value = quantity.pixels + quantity.number;
    if (css_take_delimiter(rest, '/'))
        *value /= fmax(1e-9, css_next(rest).number);
    return true;
}

static bool numeric_feature(Slice name, const Device *device, double *value) {
    const double values[] = {device->viewport.width / (double)device->zoom,
                             device->viewport.height / (double)device->zoom,
                             device->viewport.width / fmax(1, device->viewport.height),
                             device->zoom,
                             device->screen == SCREEN_COLOR ? 8 : 0,
                             device->screen == SCREEN_COLOR  ? 0
                             : device->screen == SCREEN_GREY ? 8
                                                             : 1};
    if (slice_word_index(name, "inline-size block-size") >= 0)
        name = slice_is(name, "inline-size") ? SLICE("width") : SLICE("height");
    int index = slice_word_index(slice_starts_with(name, "device-") ? slice_skip(name, 7) : name,
                                 "width height aspect-ratio resolution color monochrome");
    if (index >= 0)
        *value = values[index];
    return index >= 0;
}

static bool take_operand(Slice *rest, const Device *device, double *value) {
    return css_peek(*rest).kind == CSS_IDENT ? numeric_feature(css_next(rest).text, device, value)
                                             : take_number(rest, value);
}

/* range: operand (("<" | "<=" | "=" | ">=" | ">") operand)* */
static bool range_matches(Slice rest, const Device *device) {
    double left, right;
    if (!take_operand(&rest, device, &left))
        return false;
    if (css_is_finished(rest))
        return left != 0;
    for (; !css_is_finished(rest); left = right) {
        bool less = css_take_delimiter(&rest, '<'), more = !less && css_take_delimiter(&rest, '>'),
             equal = css_take_delimiter(&rest, '=');
        if (!take_operand(&rest, device, &right) || !(left < right ? less : left > right ? more : equal))
            return false;
    }
    return true;
}

/* feature: name (":" value)? | range */
static bool feature_matches(const void *context, Slice function, Slice inside) {
    const Device *device = context;
    Slice value = inside, name = css_next(&value).text;
    const char *const answers[] = {device->viewport.height >= device->viewport.width ? "portrait"
                                                                                     : "landscape",
                                   device->prefers_dark ? "dark" : "light",
                                   device->moves ? "no-preference" : "reduce",
                                   "coarse",
                                   "coarse",
                                   device->forces_colors ? "more" : "no-preference",
                                   "none",
                                   "none",
                                   "none",
                                   device->forces_colors ? "active" : "none"};
    int index =
        slice_word_index(name, "orientation prefers-color-scheme prefers-reduced-motion pointer any-pointer "
                               "prefers-contrast hover any-hover scripting forced-colors");
    if (function.length)
        return false;
    if (!css_take_delimiter(&value, ':'))
        return index >= 0 ? slice_word_index(slice_of(answers[index]), "no-preference none") < 0
                          : range_matches(inside, device);
    if (index >= 0)
        return css_take_keyword(&value, answers[index]);
    int bound = slice_starts_with(name, "min-") ? 1 : slice_starts_with(name, "max-") ? -1 : 0;
    double actual, wanted;
    return numeric_feature(slice_skip(name, bound ? 4 : 0), device, &actual) &&
           take_number(&value, &wanted) && (bound ? (actual - wanted) * bound >= 0 : actual == wanted);
}

/* query: ("only" | "not")? type ("and" condition)? | condition */
static bool query_matches(Slice query, const Device *device) {
    Slice rest = query;
    bool is_negated = css_take_keyword_of(&rest, "only not") == 1;
    CssToken type = css_next(&rest);
    if (type.kind != CSS_IDENT)
        return condition_holds(query, feature_matches, device);
    bool matches = css_name_is(&type, "all") || css_name_is(&type, "screen");
    if (css_take_keyword(&rest, "and"))
        return (matches && condition_holds(rest, feature_matches, device)) != is_negated;
    return css_is_finished(rest) && matches != is_negated;
}

bool media_matches(Slice queries, const Device *device) {
    if (css_is_finished(queries))
        return true;
    do {
        if (query_matches(css_take_until(&queries, ","), device))
            return true;
    } while (css_take_delimiter(&queries, ','));
    return false;
}
