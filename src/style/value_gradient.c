/* Gradients (CSS Images 3, section 3). */
#include "style/value_parts.h"

#include <math.h>

static bool take_angle(Slice *rest, float *degrees) {
    static const double per_unit[] = {1, 360, 180 / M_PI, 0.9};
    Slice after = *rest;
    CssToken token = css_next(&after);
    int unit = token.kind == CSS_DIMENSION ? slice_word_index(token.text, "deg turn rad grad")
               : token.kind == CSS_NUMBER && token.number == 0 ? 0
                                                               : -1;
    if (unit < 0)
        return false;
    *degrees = (float)fmod(token.number * per_unit[unit], 360);
    *rest = after;
    return true;
}

/* direction: angle | "to" side side? */
static bool take_direction(Slice *rest, Gradient *gradient) {
    if (!css_take_keyword(rest, "to"))
        return take_angle(rest, &gradient->degrees);
    for (int side; (side = css_take_keyword_of(rest, "top right bottom left")) >= 0;) {
        gradient->degrees = 90.0f * (float)side;
        *(side % 2 ? &gradient->towards.x : &gradient->towards.y) = side % 3 ? 1 : -1;
    }
    return true;
}

/* ellipse: (shape || extent || radius radius?) ("at" position)? */
static bool take_ellipse(Slice *rest, const ValueContext *context, Gradient *gradient) {
    size_t length = rest->length;
    int radii = 0;
    for (;;) {
        int keyword = css_take_keyword_of(
            rest, "farthest-corner closest-corner farthest-side closest-side circle ellipse");
        if (keyword >= EXTENT_STATED)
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

/* stop: color position{0,2} | position. The last is a hint for the midpoint, which is passed over. */
static bool take_stop(Slice *rest, const ValueContext *context, Gradient *gradient) {
    ColorStop stop = {.position.kind = DIMENSION_AUTO};
    if (!value_take_color(rest, context, &stop.color))
        return gradient->stop_count && value_take_dimension(rest, ALLOWS_NEGATIVE, context, &stop.position);
    for (int i = 0; i < 2 && (value_take_dimension(rest, ALLOWS_NEGATIVE, context, &stop.position) || !i);
         i++) {
        if (gradient->stop_count == LIMIT_GRADIENT_STOPS)
            return false;
        gradient->stops[gradient->stop_count++] = stop;
    }
    return true;
}

bool value_take_gradient(Slice *rest, const ValueContext *context, Name *name) {
    Slice after = *rest;
    CssToken token = css_next(&after);
    int kind =
        token.kind == CSS_FUNCTION
            ? slice_word_index(
                  token.text,
                  "linear-gradient radial-gradient repeating-linear-gradient repeating-radial-gradient")
            : -1;
    if (kind < 0)
        return false;
    Slice inside = css_take_block(&after, ')');
    Dimension half = {.percent = 50, .kind = DIMENSION_PERCENT};
    Gradient gradient = {
        .is_radial = kind % 2 == 1, .repeats = kind >= 2, .degrees = 180, .center = {half, half}};
    bool has_prelude =
        gradient.is_radial ? take_ellipse(&inside, context, &gradient) : take_direction(&inside, &gradient);
    /* Colours are always mixed in sRGB. */
    if (css_take_keyword(&inside, "in"))
        has_prelude = css_take_until(&inside, ",").length;
    if (has_prelude && !css_take_delimiter(&inside, ','))
        return false;
    do {
        if (!take_stop(&inside, context, &gradient))
            return false;
    } while (css_take_delimiter(&inside, ','));
    if (!css_is_finished(inside))
        return false;
    *name = names_intern(context->names, slice_between((const char *)&gradient,
                                                       (const char *)(gradient.stops + gradient.stop_count)));
    *rest = after;
    return true;
}
