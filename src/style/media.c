#include "style/media.h"

static bool take_pixels(Slice *rest, double *pixels) {
    static const Units units = {
        .font_size = 16, .root_font_size = 16, .x_height = 8, .zero_width = 8, .zoom = 1};
    Quantity quantity;
    if (!quantity_parse(rest, &units, &quantity))
        return false;
    *pixels = quantity.pixels + quantity.number;
    return true;
}

static bool numeric_feature(Slice name, const Device *device, double *value) {
    const double values[] = {device->viewport.width / (double)device->zoom,
                             device->viewport.height / (double)device->zoom,
                             device->screen == SCREEN_COLOR ? 8 : 0,
                             device->screen == SCREEN_COLOR  ? 0
                             : device->screen == SCREEN_GREY ? 8
                                                             : 1};
    int index = slice_word_index(slice_starts_with(name, "device-") ? slice_skip(name, 7) : name,
                                 "width height color monochrome");
    if (index >= 0)
        *value = values[index];
    return index >= 0;
}

/* feature: name (":" value)? */
static bool feature_matches(Slice inside, const Device *device) {
    Slice name = css_next(&inside).text;
    int bound = slice_starts_with(name, "min-") ? 1 : slice_starts_with(name, "max-") ? -1 : 0;
    double actual = 0, wanted;
    bool is_numeric = numeric_feature(slice_skip(name, bound ? 4 : 0), device, &actual);
    if (!css_take_delimiter(&inside, ':'))
        return css_is_finished(inside) && actual != 0;
    if (is_numeric)
        return take_pixels(&inside, &wanted) && (bound ? (actual - wanted) * bound >= 0 : actual == wanted);
    const char *const answers[] = {device->viewport.height >= device->viewport.width ? "portrait"
                                                                                     : "landscape",
                                   device->prefers_dark ? "dark" : "light", "reduce", "none", "coarse"};
    int index =
        slice_word_index(name, "orientation prefers-color-scheme prefers-reduced-motion hover pointer");
    return index >= 0 && css_take_keyword(&inside, answers[index]);
}

/* query: ("only" | "not")? term ("and" term)*;  term: type | "(" feature ")" */
static bool query_matches(Slice query, const Device *device) {
    bool negated = css_take_keyword_of(&query, "only not") == 1, matches = true;
    do {
        CssToken token = css_next(&query);
        if (token.kind == CSS_IDENT)
            matches &= css_name_is(&token, "all") || css_name_is(&token, "screen");
        else if (token.delimiter == '(')
            matches &= feature_matches(css_take_block(&query, ')'), device);
        else
            return false;
    } while (css_take_keyword(&query, "and"));
    return css_is_finished(query) && matches != negated;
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
