#include "graphics/paint/gradients.h"

#include "engine/style/values/color_models.h"
#include "graphics/paint/pixels.h"

#include <math.h>

enum { CONE_LENGTH = 1440, BENDS = 64 };

/* Returns the length of the gradient's line. */
static double aim_line(Shading *shading, const Gradient *gradient) {
    double width = shading->tile.width, height = shading->tile.height;
    double angle = gradient->towards.x && gradient->towards.y
                       ? atan2(gradient->towards.x * height, -gradient->towards.y * width)
                       : gradient->degrees * M_PI / 180;
    double dx = fabs(sin(angle)) < 1e-6 ? 0 : sin(angle), dy = -cos(angle),
           length = fabs(width * dx) + fabs(height * dy);
    shading->x = (float)((width - dx * length) / 2);
    shading->y = (float)((height - dy * length) / 2);
    shading->along_x = (float)dx;
    shading->along_y = (float)dy;
    return length;
}

static double of_size(Dimension dimension, int whole) {
    return length_to_pixels(dimension_resolve(dimension, length_from_pixels(whole)));
}

static double aim_ray(Shading *shading, const Gradient *gradient) {
    Rect tile = shading->tile;
    double x = of_size(gradient->center.x, tile.width), y = of_size(gradient->center.y, tile.height);
    double (*pick)(double, double) = gradient->extent % 2 ? fmin : fmax;
    double across = pick(fabs(x), fabs(tile.width - x)), down = pick(fabs(y), fabs(tile.height - y));
    bool meets_corner = gradient->extent <= EXTENT_CLOSEST_CORNER;
    if (gradient->extent == EXTENT_STATED) {
        across = of_size(gradient->radius.x, tile.width);
        down = gradient->is_circle ? across : of_size(gradient->radius.y, tile.height);
    } else if (gradient->is_circle) {
        across = down = meets_corner ? hypot(across, down) : pick(across, down);
    } else if (meets_corner) {
        across *= M_SQRT2;
        down *= M_SQRT2;
    }
    shading->x = (float)x;
    shading->y = (float)y;
    shading->along_x = 1;
    shading->along_y = (float)(fmax(0.01, across) / fmax(0.01, down));
    return across;
}

/* A cone's line is a circle, of a length that gives each shade a small angle. */
static double aim_cone(Shading *shading, const Gradient *gradient) {
    shading->x = (float)of_size(gradient->center.x, shading->tile.width);
    shading->y = (float)of_size(gradient->center.y, shading->tile.height);
    shading->along_x = shading->along_y = 1;
    shading->start_angle = gradient->degrees;
    return CONE_LENGTH;
}

/* 3.4.3: no stop lies before an earlier one, and those without a position spread out evenly. */
static void place_stops(const Gradient *gradient, double length, double *positions) {
    for (uint32_t i = 0, known = 0; i < gradient->stop_count; i++) {
        Dimension stated = gradient->stops[i].position;
        if (dimension_is_auto(stated) && i && i + 1 < gradient->stop_count)
            continue;
        positions[i] = !dimension_is_auto(stated)
                           ? length_to_pixels(dimension_resolve(stated, length_from_pixels(length)))
                       : i ? length
                           : 0;
        positions[i] = fmax(positions[i], positions[known]);
        for (uint32_t k = known + 1; k < i; k++)
            positions[k] = positions[known] + (positions[i] - positions[known]) * (k - known) / (i - known);
        known = i;
    }
}

/* The way from one stop to the next. Outside sRGB it is a curve, which is followed in straight steps. */
typedef struct {
    uint32_t colors[BENDS + 1];
    int steps;
    double start, length;
    double power; /* that moves the middle to where a hint says */
} Leg;

static Color color_of_stop(const Gradient *gradient, uint32_t stop, Color current) {
    return gradient->stops[stop].color == COLOR_CURRENT ? current : gradient->stops[stop].color;
}

static Leg leg_after(const Canvas *canvas, const Gradient *gradient, Color current, const double *positions,
                     double length, uint32_t stop) {
    Color from = color_of_stop(gradient, stop, current), to = color_of_stop(gradient, stop + 1, current);
    Leg leg = {.steps = gradient->model == MODEL_RGB ? 1 : BENDS,
               .start = positions[stop],
               .length = positions[stop + 1] - positions[stop],
               .power = 1};
    for (int i = 0; i <= leg.steps; i++) {
        Color color = i ? to : from;
        if (i % leg.steps)
            color = color_from_model(
                gradient->model, color_mix(gradient->model, gradient->hue_way, gradient->stops[stop].light,
                                           gradient->stops[stop + 1].light, (double)i / leg.steps));
        leg.colors[i] = pixel_premultiplied(canvas_corrected(canvas, color));
    }
    Dimension hint = gradient->stops[stop + 1].hint;
    if (!dimension_is_auto(hint))
        leg.power =
            log(0.5) /
            log(fmax(1e-9,
                     fmin(1 - 1e-9, (length_to_pixels(dimension_resolve(hint, length_from_pixels(length))) -
                                     leg.start) /
                                        leg.length)));
    return leg;
}

static uint32_t shade_on(const Leg *leg, double position) {
    double share = (position - leg->start) / leg->length;
    share = (leg->power == 1 ? share : pow(share, leg->power)) * leg->steps;
    int step = int_min(leg->steps - 1, (int)share);
    return pixel_mixed(leg->colors[step + 1], leg->colors[step], (unsigned)(255.5 * (share - step)));
}

static void mix_shades(Shading *shading, const Canvas *canvas, const Gradient *gradient, Color current,
                       double length) {
    double positions[LIMIT_GRADIENT_STOPS] = {0};
    uint32_t colors[LIMIT_GRADIENT_STOPS] = {0}, last = gradient->stop_count - 1;
    place_stops(gradient, length, positions);
    for (uint32_t i = 0; i <= last; i++)
        colors[i] = pixel_premultiplied(canvas_corrected(
            canvas, gradient->stops[i].color == COLOR_CURRENT ? current : gradient->stops[i].color));
    /* Shades are spent only on the part of a straight line that is seen. */
    bool is_cut = !gradient->repeats && !gradient->is_radial;
    double first = is_cut ? fmax(-1, positions[0]) : positions[0];
    double span = fmax(0.01, (is_cut ? fmin(length + 1, positions[last]) : positions[last]) - first);
    /* A gradient from one colour to the same is how a picture is tinted. */
    bool is_plain = last == 1 && colors[0] == colors[1] && gradient->model == MODEL_RGB;
    shading->count = is_plain ? 1 : (int)fmin(MOST_SHADES, ceil(2 * span));
    shading->first = (float)first;
    shading->per_pixel = (float)(shading->count / span);
    shading->shades[0] = colors[0];
    shading->shades[shading->count + 1] = colors[last];
    Leg leg = {0};
    for (uint32_t i = 0, stop = 0; i < (uint32_t)shading->count; i++) {
        double position = first + (i + 0.5) * span / shading->count;
        for (; stop < last && position >= positions[stop + 1]; leg.steps = 0)
            stop++;
        if (stop < last && !leg.steps)
            leg = leg_after(canvas, gradient, current, positions, length, stop);
        shading->shades[i + 1] = stop == last ? colors[last] : shade_on(&leg, position);
    }
}

static float distance_along(const Shading *shading, float dx, float dy) {
    if (!shading->is_conic)
        return shading->is_radial ? sqrtf(dx * dx + dy * dy) : dx + dy;
    float turns = atan2f(dx, -dy) / (2 * (float)M_PI) - shading->start_angle / 360;
    return (turns - floorf(turns)) * CONE_LENGTH;
}

static uint32_t shade_at(const Shading *shading, int x, int y) {
    float dx = ((float)x + 0.5f - shading->x) * shading->along_x,
          dy = ((float)y + 0.5f - shading->y) * shading->along_y;
    float place = (distance_along(shading, dx, dy) - shading->first) * shading->per_pixel,
          count = (float)shading->count;
    if (shading->repeats)
        place -= floorf(place / count) * count;
    return shading->shades[place < 0 ? 0 : place < count ? (int)place + 1 : shading->count + 1];
}

typedef float Floats __attribute__((vector_size(16)));
typedef int32_t Integers __attribute__((vector_size(16)));

/* What shade_at gives, four pixels at a time. */
static void shade_run(const Shading *shading, uint32_t *run, int x, int y, int count) {
    float dy = ((float)y + 0.5f - shading->y) * shading->along_y;
    Integers columns = {x, x + 1, x + 2, x + 3};
    int i = 0;
    for (; i + 4 <= count; i += 4, columns += 4) {
        Floats dx = (__builtin_convertvector(columns, Floats) + 0.5f - shading->x) * shading->along_x;
        Floats distance = dx + dy, squares = dx * dx + dy * dy;
        if (shading->is_radial)
            distance = (Floats){sqrtf(squares[0]), sqrtf(squares[1]), sqrtf(squares[2]), sqrtf(squares[3])};
        Floats place = (distance - shading->first) * shading->per_pixel;
        Integers is_before = place < 0, is_inside = place < (float)shading->count;
        Integers index =
            __builtin_convertvector((Floats)((Integers)place & is_inside & ~is_before), Integers);
        index = ((index | (shading->count & ~is_inside)) + 1) & ~is_before;
        for (int k = 0; k < 4; k++)
            run[i + k] = shading->shades[index[k]];
    }
    for (; i < count; i++)
        run[i] = shade_at(shading, x + i, y);
}

void gradient_shade(const void *context, uint32_t *run, int x, int y, int count) {
    const Shading *shading = context;
    Rect tile = shading->tile;
    Size period = shading->period;
    x = ((x - tile.x) % period.width + period.width) % period.width;
    y = ((y - tile.y) % period.height + period.height) % period.height;
    if (y >= tile.height)
        pixels_fill(run, count, 0);
    else if (shading->along_x == 0 && period.width == tile.width)
        pixels_fill(run, count, shade_at(shading, 0, y));
    else if (x + count <= tile.width && !shading->is_conic && !shading->repeats)
        shade_run(shading, run, x, y, count);
    else
        for (int i = 0; i < count; i++, x = x + 1 == period.width ? 0 : x + 1)
            run[i] = x < tile.width ? shade_at(shading, x, y) : 0;
}

void gradient_prepare(Shading *shading, const Canvas *canvas, const Names *names, Name name, Color current,
                      Rect tile) {
    Gradient gradient;
    packed_gradient(names, name, &gradient);
    shading->tile = tile;
    shading->period = (Size){tile.width, tile.height};
    shading->is_radial = gradient.is_radial;
    shading->is_conic = gradient.is_conic;
    shading->repeats = gradient.repeats;
    double (*aim)(Shading *, const Gradient *) = gradient.is_radial ? aim_ray : aim_line;
    mix_shades(shading, canvas, &gradient, current, (gradient.is_conic ? aim_cone : aim)(shading, &gradient));
}
