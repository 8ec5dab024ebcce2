/* Transforms (CSS Transforms 1 and 2), as lists of steps. */
#include "engine/style/values/value_parts.h"

#include <math.h>

static const TransformStep no_scale = {.kind = STEP_SCALE, .numbers = {1, 1, 1}};

static bool take_degrees(Slice *rest, const ValueContext *context, float *degrees) {
    double exact;
    if (!quantity_take_degrees(rest, &context->units, &exact))
        return false;
    *degrees = (float)exact;
    return true;
}

static bool take_depth(Slice *rest, const ValueContext *context, float *pixels) {
    Dimension depth;
    if (!value_take_dimension(rest, ALLOWS_NEGATIVE, context, &depth))
        return false;
    *pixels = (float)length_to_pixels(depth.fixed);
    return true;
}

/* `axis` is the first that is given. */
static bool take_shift(Slice *rest, const ValueContext *context, int axis, int most, TransformStep *step) {
    *step = (TransformStep){.kind = STEP_SHIFT};
    for (int i = 0; i < most && (!i || css_take_delimiter(rest, ',') || !css_is_finished(*rest)); i++, axis++)
        if (axis == 2 ? !take_depth(rest, context, &step->numbers[0])
                      : !value_take_dimension(rest, ALLOWS_NEGATIVE, context,
                                              axis ? &step->shift.y : &step->shift.x))
            return false;
    return true;
}

/* Returns how many there were, with or without commas. */
static int take_numbers(Slice *rest, const ValueContext *context, float *numbers, int most) {
    int count = 0;
    while (count < most && value_take_factor(rest, context, &numbers[count]))
        if (++count < most && css_take_delimiter(rest, ',') && css_is_finished(*rest))
            return 0;
    return count;
}

static bool take_scale(Slice *rest, const ValueContext *context, TransformStep *step) {
    *step = no_scale;
    int count = take_numbers(rest, context, step->numbers, 3);
    if (count == 1)
        step->numbers[1] = step->numbers[0];
    return count;
}

static bool take_matrix(Slice *rest, const ValueContext *context, int count, TransformStep *step) {
    float n[16];
    *step = (TransformStep){.kind = STEP_MATRIX};
    if (take_numbers(rest, context, n, count) != count)
        return false;
    if (count == 6)
        memcpy(step->numbers,
               (const float[]){n[0], n[1], 0, 0, n[2], n[3], 0, 0, 0, 0, 1, 0, n[4], n[5], 0, 1}, sizeof n);
    else
        memcpy(step->numbers, n, sizeof n);
    for (int i = 12; i < 15; i++)
        step->numbers[i] *= context->units.zoom;
    return true;
}

static bool take_arguments(Slice name, Slice *rest, const ValueContext *context, TransformStep *step) {
    int axis;
    if (slice_word_index(name, "translate translate3d") >= 0)
        return take_shift(rest, context, 0, slice_is(name, "translate") ? 2 : 3, step);
    if ((axis = slice_word_index(name, "translatex translatey translatez")) >= 0)
        return take_shift(rest, context, axis, 1, step);
    if (slice_word_index(name, "scale scale3d") >= 0)
        return take_scale(rest, context, step);
    if (slice_word_index(name, "matrix matrix3d") >= 0)
        return take_matrix(rest, context, slice_is(name, "matrix") ? 6 : 16, step);
    *step = no_scale;
    if ((axis = slice_word_index(name, "scalex scaley scalez")) >= 0)
        return value_take_factor(rest, context, &step->numbers[axis]);
    *step = (TransformStep){.kind = STEP_SKEW};
    if ((axis = slice_word_index(name, "skewx skewy skew")) >= 0)
        return take_degrees(rest, context, &step->numbers[axis % 2]) &&
               (axis < 2 || !css_take_delimiter(rest, ',') || take_degrees(rest, context, &step->numbers[1]));
    step->kind = STEP_PERSPECTIVE;
    if (slice_is(name, "perspective")) {
        step->numbers[0] = INFINITY;
        return css_take_keyword(rest, "none") || take_depth(rest, context, &step->numbers[0]);
    }
    step->kind = STEP_TURN;
    if ((axis = slice_word_index(name, "rotatex rotatey rotatez rotate")) >= 0)
        step->numbers[int_min(2, axis)] = 1;
    else if (!slice_is(name, "rotate3d") || take_numbers(rest, context, step->numbers, 3) != 3 ||
             !css_take_delimiter(rest, ','))
        return false;
    return take_degrees(rest, context, &step->numbers[3]);
}

PARSER(parse_transform) {
    TransformStep steps[LIMIT_TRANSFORM_STEPS];
    size_t count = 0;
    *(Name *)field = NAME_NONE;
    if (css_take_keyword(rest, "none"))
        return true;
    while (count < COUNT_OF(steps) && css_peek(*rest).kind == CSS_FUNCTION) {
        Slice name = css_next(rest).text, inside = css_take_block(rest, ')');
        if (!take_arguments(name, &inside, context, &steps[count++]) || !css_is_finished(inside))
            return false;
    }
    if (count)
        *(Name *)field = value_pack(context, steps, count * sizeof *steps);
    return count;
}

/* rotate: angle && ("x" | "y" | "z" | number{3})? */
static bool take_rotation(Slice *rest, const ValueContext *context, TransformStep *step) {
    *step = (TransformStep){.kind = STEP_TURN};
    bool has_angle = css_peek(*rest).kind != CSS_NUMBER && take_degrees(rest, context, &step->numbers[3]);
    int axis = css_take_keyword_of(rest, "x y z");
    Slice after = *rest;
    if (axis < 0 && take_numbers(&after, context, step->numbers, 3) == 3)
        *rest = after;
    else
        step->numbers[axis < 0 ? 2 : axis] = 1;
    return has_angle || take_degrees(rest, context, &step->numbers[3]);
}

static bool take_translation(Slice *rest, const ValueContext *context, TransformStep *step) {
    return take_shift(rest, context, 0, 3, step);
}

static bool parse_step(Slice *rest, bool (*take)(Slice *, const ValueContext *, TransformStep *),
                       const ValueContext *context, Name *name) {
    TransformStep step;
    *name = NAME_NONE;
    if (css_take_keyword(rest, "none"))
        return true;
    if (!take(rest, context, &step))
        return false;
    *name = value_pack(context, &step, sizeof step);
    return true;
}

PARSER(parse_translate) {
    return parse_step(rest, take_translation, context, field);
}
PARSER(parse_scale) {
    return parse_step(rest, take_scale, context, field);
}
PARSER(parse_rotate) {
    return parse_step(rest, take_rotation, context, field);
}

static Dimension shifted(Dimension shift, float scale, Dimension by) {
    return (Dimension){.fixed = length_of(shift.fixed + (double)scale * by.fixed),
                       .percent = shift.percent + scale * by.percent,
                       .kind = DIMENSION_PERCENT};
}

/* The shifts and scales as one of each, and then the rest. */
PRINTER(print_transform) {
    Name list = *(const Name *)field;
    TransformStep whole = no_scale;
    if (value_print_unset(field, property, out))
        return;
    for (size_t i = 0; i < PACKED_COUNT(names, list, TransformStep); i++) {
        TransformStep step = PACKED_AT(names, list, TransformStep, i);
        whole.shift = (Pair){shifted(whole.shift.x, whole.numbers[0], step.shift.x),
                             shifted(whole.shift.y, whole.numbers[1], step.shift.y)};
        for (int axis = 0; axis < 2 && step.kind == STEP_SCALE; axis++)
            whole.numbers[axis] *= step.numbers[axis];
    }
    writer_put_string(out, "translate(");
    value_print_dimension(whole.shift.x, out);
    writer_put_string(out, ", ");
    value_print_dimension(whole.shift.y, out);
    writer_format(out, ") scale(%g, %g)", whole.numbers[0], whole.numbers[1]);
    for (size_t i = 0; i < PACKED_COUNT(names, list, TransformStep); i++) {
        TransformStep step = PACKED_AT(names, list, TransformStep, i);
        const float *n = step.numbers;
        if (step.kind == STEP_TURN)
            writer_format(out, " rotate3d(%g, %g, %g, %gdeg)", n[0], n[1], n[2], n[3]);
        if (step.kind == STEP_SKEW)
            writer_format(out, " skew(%gdeg, %gdeg)", n[0], n[1]);
        if (step.kind == STEP_MATRIX)
            writer_format(out, " matrix(%g, %g, %g, %g, %g, %g)", n[0], n[1], n[4], n[5], n[12], n[13]);
    }
}

const ValueType value_transform = {sizeof(Name), parse_transform, print_transform},
                value_translate = {sizeof(Name), parse_translate, print_transform},
                value_scale = {sizeof(Name), parse_scale, print_transform},
                value_rotate = {sizeof(Name), parse_rotate, print_transform};
