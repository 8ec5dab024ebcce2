#include "style/color.h"

#include "style/css_scanner.h"

#include <math.h>

typedef struct {
    char name[21];
    Color color;
} NamedColor;

static const NamedColor css_colors[] = {
#include "style/color_table.inc"
    {"transparent", 0},          {"canvas", COLOR_WHITE},     {"canvastext", COLOR_BLACK},
    {"window", COLOR_WHITE},     {"windowtext", COLOR_BLACK}, {"buttonface", 0xFFEFEFEF},
    {"buttontext", COLOR_BLACK}, {"graytext", 0xFF808080},    {"field", COLOR_WHITE},
    {"fieldtext", COLOR_BLACK},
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

/* CSS Color 4, 7.1. `offset` picks the channel: 0 red, 8 green, 4 blue. */
static unsigned hsl_channel(double degrees, double saturation, double lightness, int offset) {
    double sector = fmod(offset + fmod(degrees, 360) / 30 + 12, 12);
    return to_channel(lightness - fmin(1, fmax(0, saturation)) * fmin(lightness, 1 - lightness) *
                                      fmax(-1, fmin(1, fmin(sector - 3, 9 - sector))));
}

/* arguments: value "," value "," value ("," alpha)? | value value value ("/" alpha)? */
static bool parse_function(Slice arguments, bool is_hsl, Color *color) {
    CssToken parts[4] = {[3] = {.kind = CSS_NUMBER, .number = 1}};
    bool commas = false;
    for (int i = 0; i < 4 && (i < 3 || !css_is_finished(arguments)); i++) {
        if (i == 1)
            commas = css_peek(arguments).delimiter == ',';
        if ((commas || i == 3) && !css_take_delimiter(&arguments, commas ? ',' : '/'))
            return false;
        parts[i] = css_next(&arguments);
        bool is_angle = is_hsl && i == 0 && parts[i].kind == CSS_DIMENSION && css_name_is(&parts[i], "deg");
        if (parts[i].kind != CSS_NUMBER && parts[i].kind != CSS_PERCENTAGE && !is_angle)
            return false;
    }
    if (!css_is_finished(arguments) ||
        (commas && !is_hsl && (parts[0].kind != parts[1].kind || parts[1].kind != parts[2].kind)))
        return false;
    *color = to_channel(parts[3].number / (parts[3].kind == CSS_PERCENTAGE ? 100 : 1));
    for (int i = 0; i < 3; i++)
        *color =
            *color << 8 |
            (is_hsl ? hsl_channel(parts[0].number, parts[1].number / 100, parts[2].number / 100, i * 8 % 12)
                    : to_channel(parts[i].number / (parts[i].kind == CSS_PERCENTAGE ? 100 : 255)));
    return true;
}

bool color_parse_css(Slice *rest, Color *color) {
    CssToken token = css_next(rest);
    char buffer[CSS_NAME_CAPACITY];
    Slice name = css_name(&token, buffer);
    if (token.kind == CSS_HASH)
        return color_parse_hex(name, color);
    if (token.kind == CSS_IDENT)
        return find_named(css_colors, COUNT_OF(css_colors), name, color);
    int function = token.kind == CSS_FUNCTION ? slice_word_index(name, "rgb rgba hsl hsla") : -1;
    return function >= 0 && parse_function(css_take_block(rest, ')'), function >= 2, color);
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
