/* CSS's colour functions share one reader of their parts, and color_models.c converts those. HTML's and
 * X's looser forms are at the end. */
#include "engine/style/values/color.h"

#include "engine/style/sheets/css_scanner.h"
#include "engine/style/values/color_models.h"
#include "engine/style/values/quantity.h"

#include <math.h>

typedef struct {
    char name[21];
    Color color;
} NamedColor;

static const NamedColor css_colors[] = {
#include "engine/style/values/color_table.inc"
    {"transparent", 0},          {"canvas", COLOR_WHITE},     {"canvastext", COLOR_BLACK},
    {"window", COLOR_WHITE},     {"windowtext", COLOR_BLACK}, {"buttonface", 0xFFEFEFEF},
    {"buttontext", COLOR_BLACK}, {"graytext", 0xFF808080},    {"field", COLOR_WHITE},
    {"fieldtext", COLOR_BLACK},  {"accentcolor", 0xFF0075FF}, {"accentcolortext", COLOR_WHITE},
    {"linktext", 0xFF0000EE},
};

static bool find_named(const NamedColor *table, size_t count, Slice name, Color *color) {
    for (size_t i = 0; i < count; i++) {
        if (!slice_is(name, table[i].name))
            continue;
        *color = table[i].color;
        return true;
    }
    return false;
}

bool color_parse_hex(Slice digits, Color *color) {
    size_t length = digits.length;
    if (length != 3 && length != 4 && length != 6 && length != 8)
        return false;
    uint32_t value = 0;
    for (size_t i = 0; i < length; i++) {
        int digit = ascii_hex_value(digits.data[i]);
        if (digit < 0)
            return false;
        value = length <= 4 ? value << 8 | (uint32_t)digit * 17 : value << 4 | (uint32_t)digit;
    }
    *color = length % 3 == 0 ? COLOR_BLACK | value : value >> 8 | value << 24;
    return true;
}

static unsigned to_channel(double fraction) {
    return (unsigned)lround(fmin(1, fmax(0, fraction)) * 255);
}

/* Where a colour is being read. */
typedef struct {
    Color current;
    int depth;
    Light *light; /* if not NULL, gets the colour unclipped when a function gives it */
} Reading;

static bool parse_color(Slice *rest, Reading reading, Color *color);

/* `whole` is what 100% stands for, or 0 in a hue. */
static bool parse_part(Slice *rest, Units units, double whole, double *part, bool *is_percentage) {
    Quantity quantity = {0};
    units.numbers = whole == 0 ? COUNTS_DEGREES : COUNTS_PLAIN;
    if (!css_take_keyword(rest, "none") && (!quantity_parse(rest, &units, &quantity) || quantity.has_length))
        return false;
    *part = quantity.number + quantity.percent * whole / 100;
    *is_percentage = quantity.has_percent;
    return whole != 0 || !quantity.has_percent;
}

/* arguments: part "," part "," part ("," alpha)? | part part part ("/" alpha)?
 * `unit` is what a number is worth in the model. `origin` is NULL, or the colour whose channels have names.
 */
static bool parse_parts(Slice arguments, ColorModel model, double unit, const Color *origin, Reading reading,
                        Color *color) {
    static const char *const channels[] = {"r g b alpha", "h s l alpha", "h w b alpha", "l a b alpha",
                                           "l c h alpha", "l a b alpha", "l c h alpha", "r g b alpha",
                                           "r g b alpha", "x y z alpha"};
    const double wholes[][3] = {[MODEL_RGB] = {1 / unit, 1 / unit, 1 / unit},
                                [MODEL_HSL] = {0, 100, 100},
                                [MODEL_HWB] = {0, 100, 100},
                                [MODEL_LAB] = {100, 125, 125},
                                [MODEL_LCH] = {100, 150, 0},
                                [MODEL_OKLAB] = {1, 0.4, 0.4},
                                [MODEL_OKLCH] = {1, 0.4, 0},
                                [MODEL_LINEAR_RGB] = {1, 1, 1},
                                [MODEL_DISPLAY_P3] = {1, 1, 1},
                                [MODEL_XYZ] = {1, 1, 1}};
    ModelColor result = origin ? color_to_model(model, *origin) : (ModelColor){.alpha = 1};
    double values[] = {result.parts[0] / unit, result.parts[1] / unit, result.parts[2] / unit, result.alpha};
    if (color_model_hue(model) >= 0 && values[color_model_hue(model)] < 0)
        values[color_model_hue(model)] += 360;
    Units units = {.names = origin ? channels[model] : NULL, .values = values};
    bool has_commas = false, is_percentage[3];
    for (int i = 0; i < 3; i++) {
        if (i == 1)
            has_commas = model <= MODEL_HSL && !origin && css_peek(arguments).delimiter == ',';
        if ((has_commas && !css_take_delimiter(&arguments, ',')) ||
            !parse_part(&arguments, units, wholes[model][i], &result.parts[i], &is_percentage[i]))
            return false;
        result.parts[i] *= unit;
    }
    if (css_take_delimiter(&arguments, has_commas ? ',' : '/') &&
        !parse_part(&arguments, units, 1, &result.alpha, &(bool){false}))
        return false;
    *color = color_from_model(model, result);
    if (reading.light && reading.depth == 1)
        *reading.light = color_light_of_model(model, result);
    bool is_mixed = is_percentage[0] != is_percentage[1] || is_percentage[1] != is_percentage[2];
    return css_is_finished(arguments) && !(has_commas && model == MODEL_RGB && is_mixed);
}

static int take_model(Slice *rest) {
    return int_min(MODEL_XYZ, css_take_keyword_of(rest, MODEL_WORDS));
}

bool color_take_mixing(Slice *rest, ColorModel *model, HueWay *way) {
    Slice after = *rest;
    int found = css_take_keyword(&after, "in") ? take_model(&after) : -1;
    int own_way = css_take_keyword_of(&after, "shorter longer increasing decreasing");
    if (found < 0 || (own_way >= 0 && !css_take_keyword(&after, "hue")))
        return false;
    *model = (ColorModel)found;
    *way = (HueWay)int_max(0, own_way);
    *rest = after;
    return true;
}

/* Leaves `share` as it is unless a percentage comes next. */
static void take_share(Slice *rest, double *share) {
    Slice after = *rest;
    Quantity quantity;
    if (isnan(*share) && quantity_parse(&after, &(Units){0}, &quantity) && quantity.has_percent) {
        *share = quantity.percent / 100;
        *rest = after;
    }
}

/* arguments: ("in" model ",")? (color && percentage?) "," (color && percentage?) */
static bool parse_mix(Slice arguments, Reading reading, Color *color) {
    ColorModel model = MODEL_OKLAB;
    HueWay way = HUE_SHORTER;
    bool needs_comma = color_take_mixing(&arguments, &model, &way);
    Color colors[2];
    double shares[2] = {NAN, NAN};
    for (int i = 0; i < 2; i++, needs_comma = true) {
        if (needs_comma && !css_take_delimiter(&arguments, ','))
            return false;
        take_share(&arguments, &shares[i]);
        if (!parse_color(&arguments, reading, &colors[i]))
            return false;
        take_share(&arguments, &shares[i]);
    }
    double first = shares[0];
    if (isnan(first))
        first = isnan(shares[1]) ? 0.5 : 1 - shares[1];
    double second = isnan(shares[1]) ? 1 - first : shares[1];
    if (fmin(first, second) < 0 || first + second <= 0)
        return false;
    ModelColor mix = color_mix(model, way, color_light_of(colors[0]), color_light_of(colors[1]),
                               second / (first + second));
    mix.alpha *= fmin(1, first + second);
    *color = color_from_model(model, mix);
    return css_is_finished(arguments);
}

static bool parse_function(Slice name, Slice arguments, Reading reading, Color *color) {
    if (slice_is(name, "color-mix"))
        return parse_mix(arguments, reading, color);
    if (slice_is(name, "light-dark"))
        return parse_color(&arguments, reading, color) && css_take_delimiter(&arguments, ',') &&
               parse_color(&arguments, reading, &(Color){0}) && css_is_finished(arguments);
    Color origin = 0;
    bool is_relative = css_take_keyword(&arguments, "from");
    if (is_relative && !parse_color(&arguments, reading, &origin))
        return false;
    if (slice_is(name, "color")) {
        int model = take_model(&arguments);
        return (model == MODEL_RGB || model >= MODEL_LINEAR_RGB) &&
               parse_parts(arguments, (ColorModel)model, 1, is_relative ? &origin : NULL, reading, color);
    }
    int model = int_max(slice_word_index(name, "rgb hsl hwb lab lch oklab oklch"),
                        slice_word_index(name, "rgba hsla"));
    return model >= 0 && parse_parts(arguments, (ColorModel)model, model == MODEL_RGB ? 1 / 255.0 : 1,
                                     is_relative ? &origin : NULL, reading, color);
}

static bool parse_color(Slice *rest, Reading reading, Color *color) {
    CssToken token = css_next(rest);
    char buffer[CSS_NAME_CAPACITY];
    Slice name = css_name(&token, buffer);
    *color = reading.current;
    if (token.kind == CSS_HASH)
        return color_parse_hex(name, color);
    if (token.kind == CSS_IDENT)
        return (reading.depth && slice_is(name, "currentcolor")) ||
               find_named(css_colors, COUNT_OF(css_colors), name, color);
    return token.kind == CSS_FUNCTION && reading.depth++ < LIMIT_SHEET_NESTING &&
           parse_function(name, css_take_block(rest, ')'), reading, color);
}

bool color_parse_css(Slice *rest, Color current, Color *color) {
    return parse_color(rest, (Reading){current, 0, NULL}, color);
}

Light color_parse_light(Slice text, Color current) {
    Light light = {.alpha = NAN};
    Color color = 0;
    parse_color(&text, (Reading){current, 0, &light}, &color);
    return isnan(light.alpha) ? color_light_of(color) : light;
}

bool color_parse_legacy(Slice text, Color *color) {
    text = slice_head(slice_trim(text), 128);
    if (!text.length || slice_is(text, "transparent"))
        return false;
    if (find_named(css_colors, COUNT_OF(css_colors), text, color))
        return true;
    if (text.data[0] == '#') {
        text = slice_skip(text, 1);
        if (text.length == 3 && color_parse_hex(text, color))
            return true;
    }
    /* Three equal parts, padded with zeros, lose their common leading zeros and keep two digits. */
    unsigned digits[132] = {0};
    for (size_t i = 0; i < text.length; i++)
        digits[i] = (unsigned)int_max(0, ascii_hex_value(text.data[i]));
    size_t part = text.length ? (text.length + 2) / 3 : 1, first = part > 8 ? part - 8 : 0;
    while (part - first > 2 && !digits[first] && !digits[part + first] && !digits[2 * part + first])
        first++;
    *color = 0xFF;
    for (size_t at = first; at < 3 * part; at += part)
        *color = *color << 8 | (part == 1 ? digits[at] : digits[at] * 16 + digits[at + 1]);
    return true;
}

/* One to four hexadecimal digits, scaled to a byte. */
static bool append_x_channel(Slice digits, Color *color) {
    unsigned value = 0;
    if (digits.length < 1 || digits.length > 4)
        return false;
    for (size_t i = 0; i < digits.length; i++) {
        if (ascii_hex_value(digits.data[i]) < 0)
            return false;
        value = value * 16 + (unsigned)ascii_hex_value(digits.data[i]);
    }
    *color = *color << 8 | to_channel(value / (pow(16, (double)digits.length) - 1));
    return true;
}

bool color_parse_x(Slice text, Color *color) {
    static const NamedColor unlike_css[] = {
        {"gray", 0xFFBEBEBE},   {"grey", 0xFFBEBEBE},     {"green", 0xFF00FF00},    {"maroon", 0xFFB03060},
        {"purple", 0xFFA020F0}, {"navyblue", 0xFF000080}, {"violetred", 0xFFD02090}};
    *color = 0xFF;
    if (slice_starts_with(text, "rgb:")) {
        text = slice_skip(text, 4);
        Slice red = slice_cut(&text, '/'), green = slice_cut(&text, '/');
        return append_x_channel(red, color) && append_x_channel(green, color) &&
               append_x_channel(text, color);
    }
    if (slice_starts_with(text, "#")) {
        size_t part = (text.length - 1) / 3;
        for (size_t i = 0; i < 3; i++)
            if (!append_x_channel(slice_head(slice_skip(text, 1 + i * part), part), color))
                return false;
        return text.length == 1 + 3 * part;
    }
    char buffer[CSS_NAME_CAPACITY];
    Writer joined = writer_over(buffer, sizeof buffer);
    while (text.length)
        writer_put(&joined, slice_cut_word(&text));
    Slice name = writer_text(&joined);
    int percent;
    if ((slice_starts_with(name, "gray") || slice_starts_with(name, "grey")) &&
        slice_to_integer(slice_skip(name, 4), 0, 100, &percent)) {
        unsigned level = (unsigned)(percent * 2.55 + 0.5);
        *color = color_from_rgb(level, level, level);
        return true;
    }
    return find_named(unlike_css, COUNT_OF(unlike_css), name, color) ||
           find_named(css_colors, COUNT_OF(css_colors), name, color);
}
