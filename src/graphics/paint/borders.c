#include "graphics/paint/borders.h"

#include <math.h>

Borders borders_of(const Style *style) {
    Borders borders;
    for (int side = 0; side < SIDE_COUNT; side++) {
        uint8_t kind = borders.style[side] = style->border_style[side];
        /* Black would show no relief, so Chromium carves borders that have no colour of their own from light
         * grey, but for tables. */
        bool is_carved = kind >= BORDER_INSET && kind <= BORDER_RIDGE &&
                         style->border_color[side] == COLOR_CURRENT && style->display != DISPLAY_TABLE &&
                         style->display != DISPLAY_CELL;
        borders.width[side] = length_floor(style->border_width[side]);
        borders.color[side] = is_carved ? 0xFFEEEEEE : style_color(style, style->border_color[side]);
    }
    return borders;
}

/* Moves the brightest channel by a third of the range, and the others in proportion. */
static Color shaded(Color color, int direction) {
    unsigned red = color >> 16 & 255, green = color >> 8 & 255, blue = color & 255;
    double brightest = fmax(red, fmax(green, blue)),
           wanted = fmin(255, fmax(0, brightest + direction * 0.33 * 255));
    if (brightest == 0)
        return direction > 0 ? color | 0x545454 : color;
    double factor = wanted / brightest * 255.999 / 255;
    return color_with_alpha(
        color_from_rgb((unsigned)(red * factor), (unsigned)(green * factor), (unsigned)(blue * factor)),
        color_alpha(color));
}

static double luminance(Color color) {
    static const double weights[] = {0.0722, 0.7152, 0.2126};
    double sum = 0;
    for (int channel = 0; channel < 3; channel++)
        sum += weights[channel] * pow(((color >> 8 * channel & 255) / 255.0 + 0.055) / 1.055, 2.4);
    return sum;
}

static Color relief(Color color, bool in_shadow) {
    /* A nearly black border is lightened on both sides; a nearly white one cannot be on either. */
    if (luminance(color) <= luminance(0xFF202020))
        return in_shadow ? shaded(color, 1) : shaded(shaded(color, 1), 1);
    return in_shadow                                  ? shaded(color, -1)
           : luminance(color) > luminance(0xFFEBEBEB) ? color
                                                      : shaded(color, 1);
}

/* The colour of the stripe `depth` pixels in from the outer edge; 0 in the gap of a double border. */
static Color stripe_color(const Borders *borders, Side side, int depth) {
    int width = borders->width[side];
    Color color = borders->color[side];
    bool faces_light = side == SIDE_TOP || side == SIDE_LEFT, is_outer = depth < (width + faces_light) / 2;
    switch (borders->style[side]) {
    case BORDER_DOUBLE:
        return width < 3 || depth < (width + 1) / 3 || depth >= width - (width + 1) / 3 ? color : 0;
    case BORDER_INSET: return relief(color, faces_light);
    case BORDER_OUTSET: return relief(color, !faces_light);
    case BORDER_GROOVE: return width < 2 ? color : relief(color, faces_light == is_outer);
    case BORDER_RIDGE: return width < 2 ? color : relief(color, faces_light != is_outer);
    default: return color;
    }
}

/* A strip along `side`: `from` and `to` run along it from the rectangle's top or left, `depth` in from its
 * edge. */
static Rect strip(Rect rect, Side side, int from, int to, int depth, int thickness) {
    if (side % 2)
        return (Rect){side == SIDE_LEFT ? rect.x + depth : rect_right(rect) - depth - thickness,
                      rect.y + from, thickness, to - from};
    return (Rect){rect.x + from, side == SIDE_TOP ? rect.y + depth : rect_bottom(rect) - depth - thickness,
                  to - from, thickness};
}

/* A side starts and ends with a whole dash, and the gaps give way to fit. */
static void paint_dashes(const Canvas *canvas, Rect rect, const Borders *borders, Side side) {
    int width = borders->width[side], length = side % 2 ? rect.height : rect.width;
    bool is_dotted = borders->style[side] == BORDER_DOTTED, is_round = is_dotted && width > 3;
    int dash = is_dotted ? width : width * (width >= 3 ? 2 : 3),
        gap = is_dotted || width >= 3 ? width : 2 * width;
    int fewer = int_max(2, (length + gap) / (dash + gap));
    double wide = (length - (double)fewer * dash) / (fewer - 1),
           narrow = (length - (fewer + 1.0) * dash) / fewer;
    double period =
        dash + (is_dotted && !is_round
                    ? gap
                    : fmax(0, narrow <= 0 || fabs(wide - gap) < fabs(narrow - gap) ? wide : narrow));
    int start = side % 2 ? canvas->clip.y - rect.y : canvas->clip.x - rect.x,
        end = int_min(length, start + (side % 2 ? canvas->clip.height : canvas->clip.width));
    for (int index = int_max(0, (int)(start / period) - 1), at; (at = (int)lround(index * period)) < end;
         index++) {
        Rect piece = strip(rect, side, at, int_min(length, at + dash), 0, width);
        Rounded dot = rounded_fully(piece);
        if (is_round)
            canvas_fill_rounded(canvas, &dot, NULL, borders->color[side]);
        else
            canvas_fill(canvas, piece, borders->color[side]);
    }
}

/* Stripes get shorter towards the inside, which mitres the corners. */
static void paint_stripes(const Canvas *canvas, Rect rect, const Borders *borders, Side side) {
    int64_t width = borders->width[side], before = borders->width[side % 2 ? SIDE_TOP : SIDE_LEFT],
            after = borders->width[side % 2 ? SIDE_BOTTOM : SIDE_RIGHT];
    int length = side % 2 ? rect.height : rect.width;
    Rect seen = rect_intersection(canvas->clip, strip(rect, side, 0, length, 0, (int)width));
    const int first[SIDE_COUNT] = {seen.y - rect.y, rect_right(rect) - rect_right(seen),
                                   rect_bottom(rect) - rect_bottom(seen), seen.x - rect.x};
    for (int depth = first[side], left = side % 2 ? seen.width : seen.height; left > 0; depth++, left--) {
        /* A pixel exactly on the mitre goes to the top or bottom. */
        int64_t rounding = width - (side % 2 == 0);
        int from = (int)(((2 * depth + 1) * before + rounding) / (2 * width)),
            to = length - (int)(((2 * depth + 1) * after + rounding) / (2 * width));
        canvas_fill(canvas, strip(rect, side, from, to, depth, 1), stripe_color(borders, side, depth));
    }
}

typedef struct {
    const Rounded *shape;
    Rounded hole;
    const Borders *borders;
    Side side;
} Arc;

/* Each side has the part of the ring that is nearest to it, measured in its own width. */
static float arc_coverage(const void *context, int x, int y) {
    const Arc *arc = context;
    Rect rect = arc->shape->rect;
    const int64_t depths[SIDE_COUNT] = {y - rect.y, rect_right(rect) - 1 - x, rect_bottom(rect) - 1 - y,
                                        x - rect.x};
    const int *width = arc->borders->width;
    for (Side other = 0; other < SIDE_COUNT; other++)
        if (width[other] && (2 * depths[other] + 1) * width[arc->side] <
                                (2 * depths[arc->side] + 1) * width[other] + (other < arc->side))
            return 0;
    return rounded_coverage(arc->shape, x, y) - rounded_coverage(&arc->hole, x, y);
}

/* Along the middle of the border, clockwise from where the top becomes straight. `whole` is all the way
 * round. */
static double distance_round(const Arc *arc, double x, double y, double *whole) {
    Rect rect = arc->shape->rect;
    double half = arc->borders->width[arc->side] / 2.0, distance = 0;
    *whole = 0;
    for (int side = 0; side < SIDE_COUNT; side++) {
        /* Each side is turned to be the top, and ends with the corner after it. */
        const double along[] = {x - rect.x, y - rect.y, rect_right(rect) - x, rect_bottom(rect) - y};
        Size before = arc->shape->radii[side], after = arc->shape->radii[(side + 1) % 4];
        double start = fmax(half, side % 2 ? before.height : before.width),
               across = fmax(half, side % 2 ? after.height : after.width);
        double down = fmax(half, side % 2 ? after.width : after.height),
               end = (side % 2 ? rect.height : rect.width) - across;
        double corner = ((across + down) / 2 - half) * M_PI / 2, depth = along[(side + 1) % 4];
        if (along[side] >= end && depth <= down)
            distance = *whole + end - start +
                       corner * atan2((along[side] - end) / across, (down - depth) / down) / (M_PI / 2);
        else if (along[side] >= start && along[side] < end && depth <= 2 * half + 1)
            distance = *whole + along[side] - start;
        *whole += end - start + corner;
    }
    return distance;
}

static float styled_coverage(const void *context, int x, int y) {
    const Arc *arc = context;
    float ring = arc_coverage(arc, x, y);
    int width = arc->borders->width[arc->side], style = arc->borders->style[arc->side];
    if (ring > 0 && style == BORDER_DOUBLE && width >= 3) {
        Rounded outer = rounded_grown(arc->shape, -(width + 1) / 3),
                inner = rounded_grown(&arc->hole, (width + 1) / 3);
        return ring - rounded_coverage(&outer, x, y) + rounded_coverage(&inner, x, y);
    }
    if (ring <= 0 || (style != BORDER_DOTTED && style != BORDER_DASHED))
        return ring;
    double whole, distance = distance_round(arc, x + 0.5, y + 0.5, &whole);
    double dash = style == BORDER_DOTTED ? width : width * (width >= 3 ? 2 : 3),
           gap = style == BORDER_DOTTED || width >= 3 ? width : 2 * width;
    double period = fmax(1, whole) / fmax(1, round(whole / (dash + gap)));
    double from_middle = fabs(remainder(distance - (style == BORDER_DOTTED ? 0 : dash / 2), period));
    if (style != BORDER_DOTTED || width <= 3)
        return ring * (float)fmax(0, fmin(1, dash / 2 + 0.5 - from_middle));
    /* A round dot is the ring made thinner towards its ends. */
    int thinner = (int)lround(width / 2.0 - sqrt(fmax(0, width * width / 4.0 - from_middle * from_middle)));
    Rounded outer = rounded_grown(arc->shape, -thinner), inner = rounded_grown(&arc->hole, thinner);
    return 2 * from_middle > width ? 0
                                   : ring * (rounded_coverage(&outer, x, y) - rounded_coverage(&inner, x, y));
}

static float inner_half_coverage(const void *context, int x, int y) {
    const Arc *arc = context;
    Rounded middle = rounded_grown(arc->shape, -arc->borders->width[arc->side] / 2);
    return arc_coverage(arc, x, y) * rounded_coverage(&middle, x, y);
}

static void paint_rounded(const Canvas *canvas, const Rounded *shape, const Borders *borders) {
    Arc arc = {shape, rounded_inset(shape, borders->width), borders, SIDE_TOP};
    bool is_even = true;
    for (Side side = 0; side < SIDE_COUNT; side++)
        is_even &= borders->style[side] == BORDER_SOLID && borders->width[side] &&
                   stripe_color(borders, side, 0) == stripe_color(borders, SIDE_TOP, 0);
    if (is_even)
        canvas_fill_rounded(canvas, shape, &arc.hole, stripe_color(borders, SIDE_TOP, 0));
    for (; !is_even && arc.side < SIDE_COUNT; arc.side++) {
        Size before = shape->radii[arc.side], after = shape->radii[(arc.side + 1) % 4];
        int depth = int_max(borders->width[arc.side], arc.side % 2 ? int_max(before.width, after.width)
                                                                   : int_max(before.height, after.height));
        int width = borders->width[arc.side], style = borders->style[arc.side];
        Rect rect =
            strip(shape->rect, arc.side, 0, arc.side % 2 ? shape->rect.height : shape->rect.width, 0, depth);
        if (width)
            canvas_fill_where(canvas, rect, styled_coverage, &arc, stripe_color(borders, arc.side, 0));
        if (width > 1 && (style == BORDER_GROOVE || style == BORDER_RIDGE))
            canvas_fill_where(canvas, rect, inner_half_coverage, &arc,
                              stripe_color(borders, arc.side, width - 1));
    }
}

void borders_paint(const Canvas *canvas, const Rounded *shape, const Borders *borders) {
    if (!rounded_is_square(shape)) {
        paint_rounded(canvas, shape, borders);
        return;
    }
    for (int side = 0; side < SIDE_COUNT; side++) {
        if (!borders->width[side])
            continue;
        if (borders->style[side] == BORDER_DOTTED || borders->style[side] == BORDER_DASHED)
            paint_dashes(canvas, shape->rect, borders, (Side)side);
        else
            paint_stripes(canvas, shape->rect, borders, (Side)side);
    }
}
