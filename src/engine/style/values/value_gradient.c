/* Gradients (CSS Images 3, section 3). */
#include "engine/style/values/color.h"
#include "engine/style/values/value_parts.h"

#include <math.h>

static bool take_angle(Slice *rest, const ValueContext *context, float *degrees) {
    double exact;
    if (!quantity_take_degrees(rest, &context->units, &exact))
        return false;
    *degrees = (float)fmod(exact, 360);
    return true;
}

/* direction: angle | "to" side side?. With a prefix it names where it starts, and angles go the other way. */
static bool take_direction(Slice *rest, const ValueContext *context, bool is_prefixed, Gradient *gradient) {
    if (take_angle(rest, context, &gradient->degrees)) {
        gradient->degrees = is_prefixed ? 90 - gradient->degrees : gradient->degrees;
        return true;
    }
    if (!is_prefixed && !css_take_keyword(rest, "to"))
        return false;
    size_t length = rest->length;
    for (int side; (side = css_take_keyword_of(rest, is_prefixed ? "bottom left top right"
                                                                 : "top right bottom left")) >= 0;) {
        gradient->degrees = 90.0f * (float)side;
        *(side % 2 ? &gradient->towards.x : &gradient->towards.y) = side % 3 ? 1 : -1;
    }
    return rest->length < length;
}

/* cone: ("from" angle)? ("at" position)? */
static bool take_cone(Slice *rest, const ValueContext *context, Gradient *gradient) {
    bool has_start = css_take_keyword(rest, "from") && take_angle(rest, context, &gradient->degrees);
    return (css_take_keyword(rest, "at") && value_take_position(rest, context, &gradient->center)) ||
           has_start;
}

/* ellipse: (shape || extent || radius radius?) ("at" position)? */
static bool take_ellipse(Slice *rest, const ValueContext *context, Gradient *gradient) {
    size_t length = rest->length;
    int radii = 0;
    for (;;) {
        int keyword = css_take_keyword_of(
            rest, "farthest-corner closest-corner farthest-side closest-side circle ellipse cover contain");
        if (keyword > EXTENT_STATED + 1)
            gradient->extent = keyword % 2 ? EXTENT_CLOSEST_SIDE : EXTENT_FARTHEST_CORNER;
        else if (keyword >= EXTENT_STATED)
            gradient->is_circle = keyword == EXTENT_STATED;
        else if (keyword >= 0)
            gradient->extent = (uint8_t)keyword;
        else if (radii < 2 &&
                 value_take_dimension(rest, 0, context, radii ? &gradient->radius.y : &gradient->radius.x))
            radii++;
        else
            break;
    }
    gradient->extent = radii ? EXTENT_STATED : gradient->extent;
    gradient->is_circle |= radii == 1;
    if (css_take_keyword(rest, "at"))
        value_take_position(rest, context, &gradient->center);
    return rest->length < length;
}

static bool take_place(Slice *rest, const ValueContext *context, const Gradient *gradient, Dimension *place) {
    double degrees;
    if (!gradient->is_conic || !quantity_take_degrees(rest, &context->units, &degrees))
        return value_take_dimension(rest, ALLOWS_NEGATIVE, context, place);
    *place = (Dimension){.percent = (float)(degrees / 3.6), .kind = DIMENSION_PERCENT};
    return true;
}

/* stop: (position ",")? color position{0,2} */
static bool take_stop(Slice *rest, const ValueContext *context, Gradient *gradient) {
    ColorStop stop = {.position.kind = DIMENSION_AUTO, .hint.kind = DIMENSION_AUTO};
    if (gradient->stop_count && take_place(rest, context, gradient, &stop.hint) &&
        !css_take_delimiter(rest, ','))
        return false;
    if (gradient->model != MODEL_RGB)
        stop.light = color_parse_light(*rest, context->current);
    if (!value_take_color(rest, context, &stop.color))
        return false;
    for (int i = 0; i < 2 && (take_place(rest, context, gradient, &stop.position) || !i); i++) {
        if (gradient->stop_count == LIMIT_GRADIENT_STOPS)
            return false;
        gradient->stops[gradient->stop_count++] = stop;
        stop.hint = (Dimension){.kind = DIMENSION_AUTO};
    }
    return true;
}

/* Colours are mixed in sRGB as long as all are written in the old ways, and else in Oklab. */
static ColorModel usual_model(Slice stops) {
    for (CssToken token; (token = css_next(&stops)).kind != CSS_END;)
        if (slice_word_index(token.text, token.kind == CSS_FUNCTION ? "lab lch oklab oklch color color-mix"
                                                                    : "none") >= 0)
            return MODEL_OKLAB;
    return MODEL_RGB;
}

static bool take_prelude(Slice *rest, const ValueContext *context, bool is_prefixed, Gradient *gradient) {
    ColorModel model = usual_model(*rest);
    HueWay way = HUE_SHORTER;
    if (is_prefixed && gradient->is_radial && value_take_position(rest, context, &gradient->center) &&
        !css_take_delimiter(rest, ','))
        return false;
    bool has_any = color_take_mixing(rest, &model, &way);
    if (gradient->is_radial)
        has_any |= take_ellipse(rest, context, gradient);
    else if (gradient->is_conic)
        has_any |= take_cone(rest, context, gradient);
    else
        has_any |= take_direction(rest, context, is_prefixed, gradient);
    has_any |= color_take_mixing(rest, &model, &way);
    gradient->model = (uint8_t)model;
    gradient->hue_way = (uint8_t)way;
    return !has_any || css_take_delimiter(rest, ',');
}

static bool take_prefix(Slice *name, const char *prefix) {
    bool has_it = slice_starts_with(*name, prefix);
    *name = slice_skip(*name, has_it ? strlen(prefix) : 0);
    return has_it;
}

/* image: "image(" color ")" */
static bool take_plain_image(Slice *rest, const ValueContext *context, Name *name) {
    Gradient gradient = {.stop_count = 2};
    css_next(rest);
    Slice inside = css_take_block(rest, ')');
    if (!value_take_color(&inside, context, &gradient.stops[0].color) || !css_is_finished(inside))
        return false;
    gradient.stops[0].hint.kind = DIMENSION_AUTO;
    gradient.stops[1] = gradient.stops[0];
    *name = value_pack(context, &gradient, offsetof(Gradient, stops) + 2 * sizeof(ColorStop));
    return true;
}

bool value_take_gradient(Slice *rest, const ValueContext *context, Name *name) {
    Slice after = *rest;
    CssToken token = css_next(&after);
    bool is_prefixed = take_prefix(&token.text, "-webkit-"), repeats = take_prefix(&token.text, "repeating-");
    int kind = token.kind == CSS_FUNCTION
                   ? slice_word_index(token.text, "linear-gradient radial-gradient conic-gradient")
                   : -1;
    if (token.kind == CSS_FUNCTION && slice_is(token.text, "image"))
        return take_plain_image(rest, context, name);
    if (kind < 0)
        return false;
    Slice inside = css_take_block(&after, ')');
    Dimension half = {.percent = 50, .kind = DIMENSION_PERCENT};
    Gradient gradient = {.is_radial = kind == 1,
                         .is_conic = kind == 2,
                         .repeats = repeats,
                         .degrees = kind == 2 ? 0 : 180,
                         .center = {half, half}};
    if (!take_prelude(&inside, context, is_prefixed, &gradient))
        return false;
    do {
        if (!take_stop(&inside, context, &gradient))
            return false;
    } while (css_take_delimiter(&inside, ','));
    if (!css_is_finished(inside))
        return false;
    *name =
        value_pack(context, &gradient, offsetof(Gradient, stops) + gradient.stop_count * sizeof(ColorStop));
    *rest = after;
    return true;
}
