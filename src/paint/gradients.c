#include "paint/gradients.h"

#include "paint/pixels.h"

#include <math.h>

enum { MOST_SHADES = 4096 };

typedef struct {
    Rect tile;
    bool is_radial, repeats;
    float x, y; /* where the line starts, or the centre */
    float along_x,
        along_y; /* pixels along the line for one across and down; of an ellipse, only its ratio counts */
    float first, per_pixel; /* where the table starts, and its shades to a pixel */
    int count;
    uint32_t shades[MOST_SHADES + 2]; /* with the colours before and after the stops at its ends */
} Shading;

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

static void mix_shades(Shading *shading, const Canvas *canvas, const Gradient *gradient, Color current,
                       double length) {
    double positions[LIMIT_GRADIENT_STOPS] = {0};
    uint32_t colors[LIMIT_GRADIENT_STOPS] = {0}, last = gradient->stop_count - 1;
    place_stops(gradient, length, positions);
    for (uint32_t i = 0; i <= last; i++)
        colors[i] = pixel_premultiplied(canvas_corrected(
            canvas, gradient->stops[i].color == COLOR_CURRENT ? current : gradient->stops[i].color));
    double span = fmax(0.01, positions[last] - positions[0]);
    shading->count = (int)fmin(MOST_SHADES, ceil(2 * span));
    shading->first = (float)positions[0];
    shading->per_pixel = (float)(shading->count / span);
    shading->shades[0] = colors[0];
    shading->shades[shading->count + 1] = colors[last];
    for (uint32_t i = 0, stop = 0; i < (uint32_t)shading->count; i++) {
        double position = positions[0] + (i + 0.5) * span / shading->count;
        while (stop < last && position >= positions[stop + 1])
            stop++;
        shading->shades[i + 1] = stop == last
                                     ? colors[last]
                                     : pixel_mixed(colors[stop + 1], colors[stop],
                                                   (unsigned)(255.5 * (position - positions[stop]) /
                                                              (positions[stop + 1] - positions[stop])));
    }
}

static uint32_t shade_at(const Shading *shading, int x, int y) {
    float dx = ((float)x + 0.5f - shading->x) * shading->along_x,
          dy = ((float)y + 0.5f - shading->y) * shading->along_y;
    float place = ((shading->is_radial ? sqrtf(dx * dx + dy * dy) : dx + dy) - shading->first) *
                  shading->per_pixel,
          count = (float)shading->count;
    if (shading->repeats)
        place -= floorf(place / count) * count;
    return shading->shades[place < 0 ? 0 : place < count ? (int)place + 1 : shading->count + 1];
}

static void shade_run(const void *context, uint32_t *run, int x, int y, int count) {
    const Shading *shading = context;
    Rect tile = shading->tile;
    x = ((x - tile.x) % tile.width + tile.width) % tile.width;
    y = ((y - tile.y) % tile.height + tile.height) % tile.height;
    if (shading->along_x == 0)
        pixels_fill(run, count, shade_at(shading, 0, y));
    else
        for (int i = 0; i < count; i++, x = x + 1 == tile.width ? 0 : x + 1)
            run[i] = shade_at(shading, x, y);
}

void gradient_paint(const Canvas *canvas, const Gradient *gradient, Color current, Rect tile,
                    const Rounded *shape) {
    Shading shading;
    shading.tile = tile;
    shading.is_radial = gradient->is_radial;
    shading.repeats = gradient->repeats;
    mix_shades(&shading, canvas, gradient, current,
               (gradient->is_radial ? aim_ray : aim_line)(&shading, gradient));
    canvas_shade(canvas, shade_run, &shading, shape);
}
