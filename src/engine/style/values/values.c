/* Each type is a pair of functions, one that reads tokens into a field of Style and one that prints it.
 * The larger types have files of their own, named value_*.c. */
#include "engine/style/values/value_parts.h"

#include "engine/style/values/color.h"

#include <math.h>

bool value_take(Slice *rest, const ValueType *type, const Property *property, const ValueContext *context,
                void *field) {
    Slice after = *rest;
    uint64_t value[4];
    if (!type->parse(&after, property, context, value))
        return false;
    memcpy(field, value, type->size);
    *rest = after;
    return true;
}

bool value_take_dimension(Slice *rest, unsigned flags, const ValueContext *context, Dimension *dimension) {
    return value_take(rest, &value_dimension, &(Property){.flags = flags}, context, dimension);
}

bool value_take_color(Slice *rest, const ValueContext *context, Color *color) {
    return value_take(rest, &value_color, &(Property){0}, context, color);
}

void value_print_dimension(Dimension dimension, Writer *out) {
    value_dimension.print(&dimension, &(Property){.keywords = "auto min-content max-content"}, NULL, out);
}

void value_print_color(Color color, Writer *out) {
    value_color.print(&color, &(Property){.keywords = "auto"}, NULL, out);
}

Name value_intern(const CssToken *token, Names *names, Arena *scratch) {
    if (!token->has_escapes)
        return names_intern(names, token->text);
    Writer writer = writer_in(scratch);
    css_write_unescaped(token->text, &writer);
    return names_intern(names, writer_text(&writer));
}

static int take_own_keyword(Slice *rest, const Property *property) {
    return property->keywords ? css_take_keyword_of(rest, property->keywords) : -1;
}

PARSER(parse_keyword) {
    int index = take_own_keyword(rest, property);
    *(uint8_t *)field = (uint8_t)index;
    return index >= 0;
}
PRINTER(print_keyword) {
    writer_put(out, slice_word_at(property->keywords, *(const uint8_t *)field));
}
const ValueType value_keyword = {sizeof(uint8_t), parse_keyword, print_keyword};

/* Alignment is always "unsafe", and the last baseline is taken for the end. */
PARSER(parse_placement) {
    bool is_last = css_take_keyword_of(rest, "last first safe unsafe") == 0,
         is_valid = parse_keyword(rest, property, context, field);
    if (is_last)
        *(uint8_t *)field = PLACE_FLEX_END;
    return is_valid;
}

const ValueType value_placement = {sizeof(uint8_t), parse_placement, print_keyword};

/* "none", or any of the keywords once each, as bits. */
PARSER(parse_keyword_set) {
    unsigned set = 0;
    bool none = css_take_keyword(rest, "none");
    for (int index; !none && (index = take_own_keyword(rest, property)) >= 0; set |= 1u << index)
        if (set >> index & 1)
            return false;
    *(uint8_t *)field = (uint8_t)set;
    return none || set;
}
PRINTER(print_keyword_set) {
    unsigned set = *(const uint8_t *)field;
    if (!set)
        writer_put_string(out, "none");
    for (int index = 0; set; index++, set >>= 1)
        if (set & 1)
            writer_format(out, "%.*s%s", SLICE_ARGUMENTS(slice_word_at(property->keywords, index)),
                          set > 1 ? " " : "");
}
const ValueType value_keyword_set = {sizeof(uint8_t), parse_keyword_set, print_keyword_set};

/* A keyword, if the property has one, is kept as the smallest integer. */
PARSER(parse_integer) {
    Quantity quantity;
    *(int32_t *)field = INT32_MIN;
    if (take_own_keyword(rest, property) >= 0)
        return true;
    if (!quantity_parse(rest, &context->units, &quantity) || !quantity_is_number(quantity) ||
        quantity.number != floor(quantity.number))
        return false;
    *(int32_t *)field = (int32_t)fmax(-INT32_MAX, fmin(INT32_MAX, quantity.number));
    return quantity.number >= 0 || property->flags & ALLOWS_NEGATIVE;
}
PRINTER(print_integer) {
    if (*(const int32_t *)field == INT32_MIN)
        writer_put_string(out, property->keywords);
    else
        writer_format(out, "%d", *(const int32_t *)field);
}
const ValueType value_integer = {sizeof(int32_t), parse_integer, print_integer};

/* A length or percentage, in the range that the property allows. */
static bool take_extent(Slice *rest, const Property *property, const ValueContext *context,
                        Quantity *quantity) {
    if (!quantity_parse(rest, &context->units, quantity))
        return false;
    if (quantity_is_number(*quantity)) {
        if ((quantity->number != 0 && !context->quirks) || quantity->is_calculated)
            return false;
        quantity->pixels = quantity->number * context->units.zoom;
    }
    if (property->flags & ALLOWS_NEGATIVE)
        return true;
    if (quantity->is_calculated && !quantity->has_percent)
        quantity->pixels = fmax(0, quantity->pixels);
    return quantity->is_calculated || (quantity->pixels >= 0 && quantity->percent >= 0);
}

/* Several of these are added up at a time, and the sum must still fit a Length. */
static Length to_length(double pixels) {
    double largest = LIMIT_PAGE_PIXELS / 16.0;
    return length_from_pixels(fmax(-largest, fmin(largest, pixels + copysign(1e-4, pixels))));
}

static Dimension to_dimension(Quantity quantity) {
    enum { LARGEST_BOUND = (1 << 14) - 1 };
    return (Dimension){to_length(quantity.pixels), (float)fmax(-1e5, fmin(1e5, quantity.percent)),
                       quantity.has_percent ? DIMENSION_PERCENT : DIMENSION_FIXED,
                       (unsigned)fmax(0, fmin(LARGEST_BOUND, quantity.least + 0.5)) & LARGEST_BOUND,
                       (unsigned)fmax(0, fmin(LARGEST_BOUND, quantity.most + 0.5)) & LARGEST_BOUND};
}

/* For the spacings, "normal" means zero and a percentage is of the font size. */
PARSER(parse_length) {
    Quantity quantity = {0};
    if (take_own_keyword(rest, property) < 0 &&
        (!take_extent(rest, property, context, &quantity) || (quantity.has_percent && !property->keywords)))
        return false;
    *(Length *)field = to_length(quantity.pixels + quantity.percent * context->units.font_size / 100);
    return true;
}
PRINTER(print_length) {
    writer_format(out, "%gpx", length_to_pixels(*(const Length *)field));
}
const ValueType value_length = {sizeof(Length), parse_length, print_length};

/* Whole pixels, and never rounded down to nothing. */
PARSER(parse_border_width) {
    int keyword = css_take_keyword_of(rest, "thin medium thick");
    Length *width = field;
    if (keyword >= 0)
        *width = to_length((2.0 * keyword + 1) * context->units.zoom);
    else if (!parse_length(rest, property, context, width))
        return false;
    if (*width)
        *width = int_max(1, length_floor(*width)) * PIXEL;
    return true;
}
const ValueType value_border_width = {sizeof(Length), parse_border_width, print_length};

/* The property's first keyword is its "auto"; the next three are the sizes of its content. */
PARSER(parse_dimension) {
    int keyword = take_own_keyword(rest, property);
    Quantity quantity;
    if (keyword >= 0)
        *(Dimension *)field = (Dimension){
            .kind = keyword ? (unsigned)int_min(DIMENSION_MIN_CONTENT + keyword - 1, DIMENSION_STRETCH) & 15
                            : DIMENSION_AUTO};
    else if (take_extent(rest, property, context, &quantity))
        *(Dimension *)field = to_dimension(quantity);
    else
        return false;
    return true;
}
PRINTER(print_dimension) {
    const Dimension *dimension = field;
    double pixels = length_to_pixels(dimension->fixed);
    switch (dimension->kind) {
    case DIMENSION_FIXED: writer_format(out, "%gpx", pixels); break;
    case DIMENSION_PERCENT:
        writer_format(out, dimension->fixed ? "calc(%g%% + %gpx)" : "%g%%", dimension->percent, pixels);
        break;
    case DIMENSION_NUMBER: writer_format(out, "%g", dimension->percent); break;
    case DIMENSION_AUTO: writer_put(out, slice_word_at(property->keywords, 0)); break;
    default:
        writer_put(out, slice_word_at(property->keywords, (int)dimension->kind - DIMENSION_MIN_CONTENT + 1));
    }
}
const ValueType value_dimension = {sizeof(Dimension), parse_dimension, print_dimension};

/* Along one axis. The keywords are its start, centre and end, and an edge may have an offset. */
PARSER(parse_position) {
    int keyword = take_own_keyword(rest, property);
    Quantity quantity = {0};
    if ((keyword < 0 || (keyword != 1 && !css_is_finished(*rest) && css_peek(*rest).delimiter != ',')) &&
        !take_extent(rest, property, context, &quantity))
        return false;
    if (keyword > 0)
        quantity = (Quantity){
            .pixels = -quantity.pixels, .percent = 50.0 * keyword - quantity.percent, .has_percent = true};
    *(Dimension *)field = to_dimension(quantity);
    return true;
}
const ValueType value_position = {sizeof(Dimension), parse_position, print_dimension};

PARSER(parse_line_height) {
    Dimension *height = field;
    Slice after = *rest;
    Quantity quantity = {0};
    if (quantity_parse(&after, &context->units, &quantity) && quantity_is_number(quantity)) {
        *rest = after;
        *height = (Dimension){.percent = (float)fmin(quantity.number, 1000), .kind = DIMENSION_NUMBER};
        return quantity.number >= 0;
    }
    if (!parse_dimension(rest, property, context, height))
        return false;
    if (height->kind != DIMENSION_PERCENT && height->kind != DIMENSION_FIXED)
        return true;
    /* Chromium rounds this one length to the nearest 64th. Cutting it off would lose a pixel every 64 lines.
     */
    double pixels = quantity.pixels + (double)context->units.font_size * quantity.percent / 100;
    *height = (Dimension){.fixed = length_of(fmax(0, pixels) * PIXEL + 0.5), .kind = DIMENSION_FIXED};
    return true;
}
const ValueType value_line_height = {sizeof(Dimension), parse_line_height, print_dimension};

PARSER(parse_number) {
    Quantity quantity;
    if (!quantity_parse(rest, &context->units, &quantity) || !quantity_is_number(quantity))
        return false;
    *(Dimension *)field = (Dimension){.percent = (float)fmin(quantity.number, 1e6), .kind = DIMENSION_NUMBER};
    return quantity.number >= 0;
}
const ValueType value_number = {sizeof(Dimension), parse_number, print_dimension};

PARSER(parse_vertical_align) {
    int keyword = take_own_keyword(rest, property);
    Quantity quantity = {0};
    if (keyword < 0 && !take_extent(rest, property, context, &quantity))
        return false;
    *(VerticalAlign *)field = (VerticalAlign){to_dimension(quantity), (uint32_t)int_max(0, keyword)};
    return true;
}
PRINTER(print_vertical_align) {
    const VerticalAlign *align = field;
    if (align->shift.fixed || align->shift.kind == DIMENSION_PERCENT)
        print_dimension(&align->shift, property, names, out);
    else
        writer_put(out, slice_word_at(property->keywords, (int)align->keyword));
}
const ValueType value_vertical_align = {sizeof(VerticalAlign), parse_vertical_align, print_vertical_align};

PARSER(parse_color) {
    Color *color = field;
    *color = COLOR_CURRENT;
    if (css_take_keyword(rest, "currentcolor"))
        return true;
    int keyword = take_own_keyword(rest, property);
    *color = keyword ? 0 : COLOR_KEYWORD;
    if (keyword >= 0)
        return true;
    Slice bare = css_peek(*rest).source;
    if (!color_parse_css(rest, context->current, color) &&
        !(context->quirks && bare.length % 3 == 0 && color_parse_hex(bare, color)))
        return false;
    if (!color_alpha(*color))
        *color = 0;
    return true;
}
PRINTER(print_color) {
    Color color = *(const Color *)field;
    if (color == COLOR_KEYWORD)
        writer_put(out, slice_word_at(property->keywords, 0));
    else if (color <= COLOR_CURRENT)
        writer_put_string(out, color ? "currentcolor" : "transparent");
    else
        writer_format(out, color_alpha(color) == 255 ? "#%06x" : "#%06x%02x", color & 0xFFFFFF,
                      color_alpha(color));
}
const ValueType value_color = {sizeof(Color), parse_color, print_color};

PARSER(parse_url) {
    CssToken token = css_next(rest);
    *(Reference *)field =
        token.kind == CSS_URL
            ? (Reference){value_intern(&token, context->names, context->scratch), context->base}
            : (Reference){0};
    return token.kind == CSS_URL || (token.kind == CSS_IDENT && css_name_is(&token, "none"));
}
PRINTER(print_url) {
    Name url = ((const Reference *)field)->url;
    writer_put_string(out, url ? "url(" : "none");
    if (!url)
        return;
    css_write_string(names_text(names, url), out);
    writer_put_byte(out, ')');
}
const ValueType value_url = {sizeof(Reference), parse_url, print_url};

PARSER(parse_string) {
    CssToken token = css_next(rest);
    *(Name *)field =
        token.kind == CSS_STRING ? value_intern(&token, context->names, context->scratch) : NAME_NONE;
    return token.kind == CSS_STRING || (token.kind == CSS_IDENT && css_name_is(&token, "none"));
}
PRINTER(print_string) {
    if (*(const Name *)field)
        css_write_string(names_text(names, *(const Name *)field), out);
    else
        writer_put_string(out, "none");
}
const ValueType value_string = {sizeof(Name), parse_string, print_string};

PRINTER(print_name) {
    writer_put(out, *(const Name *)field ? names_text(names, *(const Name *)field) : SLICE("normal"));
}

/* family: string | ident+. The list is kept in lower case, separated by commas. */
PARSER(parse_font_family) {
    Writer list = writer_in(context->scratch);
    do {
        if (list.length)
            writer_put_byte(&list, ',');
        CssToken token = css_next(rest);
        if (token.kind != CSS_STRING && token.kind != CSS_IDENT)
            return false;
        /* In quotes, a generic name is only a name, and no font has it. */
        if (token.kind == CSS_STRING &&
            slice_word_index(token.text, "serif sans-serif monospace cursive fantasy") >= 0)
            writer_put_byte(&list, '"');
        css_write_unescaped(token.text, &list);
        while (token.kind == CSS_IDENT && css_peek(*rest).kind == CSS_IDENT) {
            writer_put_byte(&list, ' ');
            css_write_unescaped(css_next(rest).text, &list);
        }
    } while (css_take_delimiter(rest, ','));
    *(Name *)field = names_intern_folded(context->names, writer_text(&list));
    return true;
}
const ValueType value_font_family = {sizeof(Name), parse_font_family, print_name};

float font_keyword_size(int keyword, bool monospace, bool quirks) {
    /* Chromium's sizes for a default of 16 px, and of 13 px in standards and in quirks mode. */
    static const float sizes[3][8] = {
        {9, 10, 13, 16, 18, 24, 32, 48}, {9, 10, 12, 13, 16, 20, 26, 39}, {9, 9, 10, 13, 16, 20, 26, 40}};
    return sizes[monospace ? 1 + quirks : 0][keyword - 1];
}

/* Here `context->units` describes the parent's font. */
PARSER(parse_font_size) {
    enum { LARGER = 8, SMALLER };
    FontSize parent = context->parent->font_size, *size = field;
    int keyword = take_own_keyword(rest, property);
    Quantity quantity;
    if (keyword >= LARGER) {
        *size = (FontSize){keyword == LARGER ? parent.pixels * 1.2f : parent.pixels / 1.2f, 0,
                           parent.is_absolute};
    } else if (keyword >= 0) {
        *size = (FontSize){font_keyword_size(keyword + 1, false, false) * context->units.zoom,
                           (int16_t)(keyword + 1), false};
    } else if (take_extent(rest, property, context, &quantity)) {
        double pixels = fmin(quantity.most > 0 ? quantity.most : LIMIT_FONT_SIZE,
                             quantity.pixels + quantity.percent * parent.pixels / 100);
        *size =
            (FontSize){(float)fmin(LIMIT_FONT_SIZE, fmax(fmax(0, quantity.least), pixels)), 0,
                       (int16_t)(parent.is_absolute || !(quantity.has_percent || quantity.is_font_relative))};
    } else {
        return false;
    }
    return true;
}
PRINTER(print_font_size) {
    writer_format(out, "%gpx", ((const FontSize *)field)->pixels);
}
const ValueType value_font_size = {sizeof(FontSize), parse_font_size, print_font_size};

PARSER(parse_font_weight) {
    int32_t parent = context->parent->font_weight, *weight = field;
    const int32_t by_keyword[] = {400, 700,
                                  parent < 350   ? 400
                                  : parent < 550 ? 700
                                                 : 900,
                                  parent < 550   ? 100
                                  : parent < 750 ? 400
                                                 : 700};
    int keyword = take_own_keyword(rest, property);
    if (keyword >= 0) {
        *weight = by_keyword[keyword];
        return true;
    }
    CssToken token = css_next(rest);
    *weight = (int32_t)fmax(0, fmin(1001, token.number));
    return token.kind == CSS_NUMBER && *weight >= 1 && *weight <= 1000;
}
const ValueType value_font_weight = {sizeof(int32_t), parse_font_weight, print_integer};
