#include "engine/layout/transform.h"

#include "engine/style/values/packed.h"

#include <math.h>

/* Along one axis, x becomes scale * x + shift. */
typedef struct {
    double scale, shift;
} Mapping;

/* `inner` acts first. */
static void append(Mapping *outer, Mapping inner) {
    *outer = (Mapping){fmax(-1e4, fmin(1e4, outer->scale * inner.scale)),
                       outer->shift + outer->scale * inner.shift};
}

/* What a step's lengths go by. */
typedef struct {
    const Names *names;
    Area area;
    double scale; /* that its ancestors have been made larger by */
} Surroundings;

static double pixels_of(const Surroundings *around, Dimension dimension, Length whole) {
    dimension.fixed = length_of(dimension.fixed * around->scale);
    return length_to_pixels(dimension_resolve(dimension, whole));
}

static Transform space_of_list(const Surroundings *around, Name list, size_t first);

static double between(double from, double to, double share) {
    return from + (to - from) * share;
}

static Transform space_of_numbers(const Surroundings *around, StepKind kind, Place shift, const float *n) {
    Transform space = space_unchanged;
    switch (kind) {
    case STEP_SHIFT: return space_shift(shift.x, shift.y, n[0] * around->scale);
    case STEP_SCALE: return space_scale(n[0], n[1], n[2]);
    case STEP_TURN: return space_turn(n[0], n[1], n[2], n[3]);
    case STEP_PERSPECTIVE: return space_perspective(n[0] * around->scale);
    case STEP_SKEW:
        space.at[0][1] = tan(n[0] * M_PI / 180);
        space.at[1][0] = tan(n[1] * M_PI / 180);
        return space;
    default:
        for (int i = 0; i < 16; i++)
            space.at[i % 4][i / 4] = n[i] * (i >= 12 && i < 15 ? around->scale : 1);
        return space;
    }
}

static Place shift_of(const Surroundings *around, const TransformStep *step) {
    return (Place){pixels_of(around, step->shift.x, around->area.width),
                   pixels_of(around, step->shift.y, around->area.height)};
}

/* Past the end of its list, a step is like `other` but does nothing. */
static TransformStep step_at(const Names *names, Name list, size_t index, Name other) {
    if (index < PACKED_COUNT(names, list, TransformStep))
        return PACKED_AT(names, list, TransformStep, index);
    TransformStep like = PACKED_AT(names, other, TransformStep, index), nothing = {.kind = like.kind};
    for (int i = 0; i < 3 && (like.kind == STEP_SCALE || like.kind == STEP_TURN); i++)
        nothing.numbers[i] = like.kind == STEP_SCALE ? 1 : like.numbers[i];
    return nothing;
}

/* Step by step as far as the two lists are alike, so that a turn of 360 degrees goes all the way round. */
static Transform space_of_mix(const Surroundings *around, const TransformStep *mix) {
    const Names *names = around->names;
    size_t count = (size_t)int_max((int)PACKED_COUNT(names, mix->from, TransformStep),
                                   (int)PACKED_COUNT(names, mix->to, TransformStep));
    double share = mix->numbers[0];
    Transform space = space_unchanged;
    for (size_t i = 0; i < count; i++) {
        TransformStep from = step_at(names, mix->from, i, mix->to),
                      to = step_at(names, mix->to, i, mix->from);
        if (from.kind == STEP_TURN && to.kind == STEP_TURN && from.numbers[3] == 0)
            memcpy(from.numbers, to.numbers, 3 * sizeof(float));
        if (from.kind != to.kind || from.kind >= STEP_MATRIX ||
            (from.kind == STEP_PERSPECTIVE && from.numbers[0] * to.numbers[0] == 0))
            return space_times(space, space_mix(space_of_list(around, mix->from, i),
                                                space_of_list(around, mix->to, i), share));
        Place start = shift_of(around, &from), end = shift_of(around, &to);
        for (int k = 0; k < 4; k++)
            from.numbers[k] = (float)between(from.numbers[k], to.numbers[k], share);
        space = space_times(
            space, space_of_numbers(around, from.kind,
                                    (Place){between(start.x, end.x, share), between(start.y, end.y, share)},
                                    from.numbers));
    }
    return space;
}

/* A mix is never of another mix, so the recursion ends there. */
static Transform space_of_list(const Surroundings *around, Name list, size_t first) {
    Transform space = space_unchanged;
    for (size_t i = first; i < PACKED_COUNT(around->names, list, TransformStep); i++) {
        TransformStep step = PACKED_AT(around->names, list, TransformStep, i);
        space = space_times(space,
                            step.kind == STEP_MIX
                                ? space_of_mix(around, &step)
                                : space_of_numbers(around, step.kind, shift_of(around, &step), step.numbers));
    }
    return space;
}

static Transform space_of_style(const Surroundings *around, const Style *style) {
    const Name lists[] = {style->translate, style->rotate, style->scale, style->transform};
    Transform space = space_unchanged;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (lists[i])
            space = space_times(space, space_of_list(around, lists[i], 0));
    return space;
}

static Surroundings surroundings_of(const Layout *layout, const Box *box) {
    float scale = box_style(layout, box)->scale_so_far;
    return (Surroundings){&layout->tree->names, box->area, scale > 0 ? scale : 1};
}

static Transform about_origin(const Surroundings *around, Name origin, Transform space) {
    Pair place = PACKED_AT(around->names, origin, Pair, 0);
    double x = length_to_pixels(around->area.x) + pixels_of(around, place.x, around->area.width);
    double y = length_to_pixels(around->area.y) + pixels_of(around, place.y, around->area.height);
    return space_times(space_shift(x, y, 0), space_times(space, space_shift(-x, -y, 0)));
}

Homography transform_in_drawing(const Names *names, const Style *style, Size view_box) {
    Surroundings around = {names, {0, 0, view_box.width * PIXEL, view_box.height * PIXEL}, 1};
    return homography_of(about_origin(&around, style->transform_origin, space_of_style(&around, style)));
}

static const Box *element_around(const Layout *layout, const Box *box) {
    do
        box = layout_box(layout, box->parent);
    while (box && box->flags & BOX_ANONYMOUS);
    return box;
}

/* With the perspective that its parent gives it. */
static Transform own_space(const Layout *layout, const Box *box) {
    const Style *style = box_style(layout, box);
    Surroundings around = surroundings_of(layout, box);
    Transform space = about_origin(&around, style->transform_origin, space_of_style(&around, style));
    const Box *parent = element_around(layout, box);
    const Style *outer = parent ? box_style(layout, parent) : NULL;
    if (!outer || !outer->perspective)
        return space;
    around = surroundings_of(layout, parent);
    return space_times(about_origin(&around, outer->perspective_origin,
                                    space_perspective(length_to_pixels(outer->perspective) * around.scale)),
                       space);
}

/* NULL unless its parent keeps its depth. */
static const Box *deep_parent(const Layout *layout, const Box *box) {
    const Box *parent = element_around(layout, box);
    const Style *style = parent ? box_style(layout, parent) : NULL;
    bool keeps_depth =
        style && style->keeps_depth && box_has_metrics(parent) && !style_clips(style) && !style->filter;
    return keeps_depth ? parent : NULL;
}

bool transform_needs_plane(const Layout *layout, const Box *box) {
    const Style *style = box_style(layout, box);
    if (!box_has_metrics(box) || !style->is_stacking_context)
        return false;
    if (style->moves || ((style_is_transformed(style) || style->hides_back) &&
                         (style->keeps_depth || deep_parent(layout, box))))
        return true;
    return style_is_transformed(style) && !homography_keeps_axes(homography_of(own_space(layout, box)));
}

static Transform space_around(const Layout *layout, const Box *box) {
    Transform outer = space_unchanged;
    for (const Box *parent = deep_parent(layout, box); parent; parent = deep_parent(layout, parent))
        outer = space_times(own_space(layout, parent), outer);
    return outer;
}

/* Of the point in its plane that is nearest to its parent's middle. So boxes in one plane have one depth, and
 * the faces of a solid have those of their middles. Faces that cut through each other are not split. */
double transform_depth(const Layout *layout, const Box *box) {
    const Box *parent = box_has_metrics(box) ? deep_parent(layout, box) : NULL;
    if (!parent)
        return 0;
    Transform own = own_space(layout, box), outer = space_around(layout, box);
    const double middle[3] = {length_to_pixels(parent->area.x + parent->area.width / 2),
                              length_to_pixels(parent->area.y + parent->area.height / 2), 0};
    double normal[3], distance = 0, square = 0, depth = 0;
    for (int i = 0; i < 3; i++) {
        int next = (i + 1) % 3, last = (i + 2) % 3;
        normal[i] = own.at[next][0] * own.at[last][1] - own.at[last][0] * own.at[next][1];
        distance += normal[i] * (own.at[i][3] - middle[i]);
        square += normal[i] * normal[i];
    }
    for (int i = 0; i < 3 && square > 0; i++)
        depth += outer.at[2][i] * normal[i] * distance / square;
    return isfinite(depth) ? depth : 0;
}

bool transform_homography(const Layout *layout, const Box *box, Homography *homography) {
    Transform own = own_space(layout, box), outer = space_around(layout, box);
    /* Its ancestors' planes will flatten it, so their work is undone first. */
    Transform whole = space_times(outer, own);
    Homography undone;
    *homography = homography_invert(homography_of(outer), &undone)
                      ? homography_times(undone, homography_of(whole))
                      : homography_of(own);
    return !box_style(layout, box)->hides_back || box_style(layout, box)->keeps_depth ||
           !space_shows_back(whole);
}

static void append_own(const Layout *layout, const Box *box, Mapping *across, Mapping *down) {
    Homography homography = homography_of(own_space(layout, box));
    append(across, (Mapping){homography.at[0][0], homography.at[0][2] * PIXEL});
    append(down, (Mapping){homography.at[1][1], homography.at[1][2] * PIXEL});
}

static void map_area(Area *area, Mapping across, Mapping down) {
    double width = across.scale * area->width, height = down.scale * area->height;
    *area = (Area){length_of(round(across.scale * area->x + across.shift)),
                   length_of(round(down.scale * area->y + down.shift)), length_of(width), length_of(height)};
}

static void scale_details(Layout *layout, Box *box, double across, double down) {
    float factor = (float)fmin(across, down);
    if (box_style(layout, box)->is_live && box->kind != BOX_TEXT)
        POOL_AT(&layout->cascade->styles, Style, box->style)->scale_so_far = factor;
    else
        box->style = cascade_scale(layout->cascade, box->style, factor);
    FOR_EACH_FRAGMENT(layout, fragment, box) {
        fragment->stretch *= factor;
        if (fragment->first_line_style)
            fragment->first_line_style =
                cascade_scale(layout->cascade, fragment->first_line_style, factor) & 0xFFFFFFF;
    }
    for (int side = 0; box_has_metrics(box) && side < SIDE_COUNT; side++) {
        box->metrics->border[side] =
            int_min(LENGTH_MAX / 8, length_of((double)box->metrics->border[side] * factor));
        box->metrics->padding[side] =
            int_min(LENGTH_MAX / 8, length_of(box->metrics->padding[side] * (side % 2 ? across : down)));
    }
}

/* Recursion is as deep as the box tree. */
static void transform_box(Layout *layout, Box *box, Mapping across, Mapping down) {
    if (box_has_metrics(box) && style_is_transformed(box_style(layout, box)) &&
        !transform_needs_plane(layout, box))
        append_own(layout, box, &across, &down);
    map_area(&box->area, across, down);
    FOR_EACH_FRAGMENT(layout, fragment, box)
        map_area(&fragment->area, across, down);
    if (across.scale != 1 || down.scale != 1)
        scale_details(layout, box, across.scale, down.scale);
    FOR_EACH_CHILD(layout, child, box)
        transform_box(layout, child, across, down);
}

void transform_apply(Layout *layout) {
    layout->plain_areas =
        layout->tree->is_scripted ? ARENA_TAKE(&layout->metrics, Area, layout->boxes.count) : NULL;
    for (BoxId id = 1; layout->plain_areas && id < layout->boxes.count; id++)
        layout->plain_areas[id] = layout_box(layout, id)->area;
    transform_box(layout, layout_box(layout, layout->root), (Mapping){1, 0}, (Mapping){1, 0});
}
