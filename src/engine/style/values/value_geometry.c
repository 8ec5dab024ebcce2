/* Positions, corners, ratios and clips. */
#include "engine/style/values/value_parts.h"

#include <math.h>

static const Property axes_of_position[] = {{.flags = ALLOWS_NEGATIVE, .keywords = "left center right"},
                                            {.flags = ALLOWS_NEGATIVE, .keywords = "top center bottom"}};

static bool suits_axis(Slice part, int axis, const ValueContext *context) {
    return value_position.parse(&part, &axes_of_position[axis], context, &(Dimension){0}) &&
           css_is_finished(part);
}

bool value_cut_position(Slice *rest, const ValueContext *context, Slice *axes) {
    Slice parts[4], left = *rest;
    size_t count = 0;
    for (Slice after = left; count < 4; left = after, count++) {
        parts[count] = css_take_component(&after);
        if (!suits_axis(parts[count], 0, context) && !suits_axis(parts[count], 1, context))
            break;
    }
    if (!count)
        return false;
    size_t first_length = count > 2 && css_peek(parts[1]).kind != CSS_IDENT ? 2 : 1;
    Slice first = slice_between(parts[0].data, slice_end(parts[first_length - 1]));
    Slice second =
        count > 1 ? slice_between(parts[first_length].data, slice_end(parts[count - 1])) : SLICE("center");
    bool swapped = !suits_axis(first, 0, context) || !suits_axis(second, 1, context);
    if (swapped && (css_peek(first).kind != CSS_IDENT || css_peek(second).kind != CSS_IDENT ||
                    !suits_axis(first, 1, context) || !suits_axis(second, 0, context)))
        return false;
    axes[swapped] = first;
    axes[!swapped] = second;
    *rest = left;
    return true;
}

bool value_take_position(Slice *rest, const ValueContext *context, Pair *position) {
    Slice axes[2];
    return value_cut_position(rest, context, axes) &&
           value_position.parse(&axes[0], &axes_of_position[0], context, &position->x) &&
           value_position.parse(&axes[1], &axes_of_position[1], context, &position->y);
}

PARSER(parse_origin) {
    Pair origin;
    Slice plane = *rest;
    css_take_component(rest);
    css_take_component(rest);
    plane = slice_between(plane.data, rest->data);
    if (!value_take_position(&plane, context, &origin) || !css_is_finished(plane))
        return false;
    /* A depth is read and left out. */
    value_take_dimension(rest, ALLOWS_NEGATIVE, context, &(Dimension){0});
    *(Name *)field = value_pack(context, &origin, sizeof origin);
    return true;
}

PARSER(parse_corner) {
    Pair radius;
    if (!value_take_dimension(rest, 0, context, &radius.x))
        return false;
    if (!value_take_dimension(rest, 0, context, &radius.y))
        radius.y = radius.x;
    *(Name *)field =
        radius.x.fixed || radius.x.percent != 0 ? value_pack(context, &radius, sizeof radius) : NAME_NONE;
    return true;
}

PRINTER(print_pair) {
    Pair pair = PACKED_AT(names, *(const Name *)field, Pair, 0);
    value_print_dimension(pair.x, out);
    if (pair.x.fixed == pair.y.fixed && pair.x.percent == pair.y.percent)
        return;
    writer_put_byte(out, ' ');
    value_print_dimension(pair.y, out);
}

const ValueType value_origin = {sizeof(Name), parse_origin, print_pair},
                value_corner = {sizeof(Name), parse_corner, print_pair};

bool value_take_factor(Slice *rest, const ValueContext *context, float *factor) {
    Quantity quantity;
    Slice after = *rest;
    if (!quantity_parse(&after, &context->units, &quantity) || quantity.has_length)
        return false;
    *factor = (float)fmax(-1e4, fmin(1e4, quantity.number + quantity.percent / 100));
    *rest = after;
    return true;
}

/* From 0 to 1, kept as an alpha. */
PARSER(parse_opacity) {
    float factor = 0;
    bool is_valid = value_take_factor(rest, context, &factor);
    *(uint8_t *)field = (uint8_t)int_clamp((int)lroundf(factor * 255), 0, 255);
    return is_valid;
}

PRINTER(print_opacity) {
    writer_format(out, "%.2g", *(const uint8_t *)field / 255.0);
}

const ValueType value_opacity = {sizeof(uint8_t), parse_opacity, print_opacity};

/* ratio: "auto" || number ("/" number)?. With both it is negative, and gives way to a picture's own. */
PARSER(parse_ratio) {
    float width = 0, height = 1;
    bool is_auto = css_take_keyword(rest, "auto"), has_ratio = value_take_factor(rest, context, &width);
    if (has_ratio && css_take_delimiter(rest, '/') && !value_take_factor(rest, context, &height))
        return false;
    is_auto = is_auto || css_take_keyword(rest, "auto");
    *(float *)field = width < 1e-4f || height < 1e-4f ? 0 : is_auto ? -width / height : width / height;
    return (is_auto || has_ratio) && width >= 0 && height >= 0;
}

PRINTER(print_ratio) {
    float ratio = *(const float *)field;
    writer_format(out, ratio > 0 ? "%g" : ratio < 0 ? "auto %g" : "auto", fabsf(ratio));
}

const ValueType value_ratio = {sizeof(float), parse_ratio, print_ratio};

/* clip: "auto" | "rect(" (length | "auto"){4} ")", with or without commas */
PARSER(parse_clip) {
    Dimension edges[SIDE_COUNT];
    CssToken token = css_next(rest);
    *(Name *)field = NAME_NONE;
    if (token.kind != CSS_FUNCTION || !css_name_is(&token, "rect"))
        return token.kind == CSS_IDENT && css_name_is(&token, "auto");
    Slice inside = css_take_block(rest, ')');
    int commas = 0;
    for (int side = 0; side < SIDE_COUNT; side++) {
        commas += side && css_take_delimiter(&inside, ',');
        if (!value_dimension.parse(&inside, property, context, &edges[side]) ||
            edges[side].kind == DIMENSION_PERCENT)
            return false;
    }
    *(Name *)field = value_pack(context, edges, sizeof edges);
    return css_is_finished(inside) && commas % 3 == 0;
}

PRINTER(print_clip) {
    if (value_print_unset(field, property, out))
        return;
    for (size_t side = 0; side < SIDE_COUNT; side++) {
        writer_put_string(out, side ? ", " : "rect(");
        value_print_dimension(PACKED_AT(names, *(const Name *)field, Dimension, side), out);
    }
    writer_put_byte(out, ')');
}

const ValueType value_clip = {sizeof(Name), parse_clip, print_clip};

/* margin: box || length */
PARSER(parse_clip_margin) {
    ClipMargin *margin = field;
    int edge = css_take_keyword_of(rest, property->keywords);
    margin->width = 0;
    bool has_width = value_take(rest, &value_length, &(Property){0}, context, &margin->width);
    edge = edge < 0 ? css_take_keyword_of(rest, property->keywords) : edge;
    margin->edge = (uint32_t)int_max(0, edge);
    return has_width || edge >= 0;
}

PRINTER(print_clip_margin) {
    const ClipMargin *margin = field;
    writer_format(out, "%.*s %gpx", SLICE_ARGUMENTS(slice_word_at(property->keywords, (int)margin->edge)),
                  length_to_pixels(margin->width));
}

const ValueType value_clip_margin = {sizeof(ClipMargin), parse_clip_margin, print_clip_margin};

PARSER(parse_zoom) {
    float *factor = field;
    *factor = 1;
    bool is_read = css_take_keyword(rest, "normal") || value_take_factor(rest, context, factor);
    *factor = *factor > 0 ? *factor : 1;
    return is_read;
}

PRINTER(print_zoom) {
    writer_format(out, "%g", *(const float *)field);
}

const ValueType value_zoom = {sizeof(float), parse_zoom, print_zoom};
