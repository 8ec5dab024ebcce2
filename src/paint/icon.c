#include "paint/icon.h"

#include <math.h>

const Icon icon_pause = {{8, 6, 8, 18, 9, 18, 9, 6, 0, 0, 15, 6, 15, 18, 16, 18, 16, 6}, {0}};

typedef struct {
    const Icon *icon;
    Rect rect;
} PlacedIcon;

static float icon_coverage(const void *shape, int pixel_x, int pixel_y) {
    const PlacedIcon *placed = shape;
    const Icon *icon = placed->icon;
    float scale = (float)placed->rect.width / 24, x = ((float)(pixel_x - placed->rect.x) + 0.5f) / scale,
          y = ((float)(pixel_y - placed->rect.y) + 0.5f) / scale;
    float to_ring = icon->ring[2] > 0 ? hypotf(x - icon->ring[0], y - icon->ring[1]) - icon->ring[2] : 24,
          nearest = to_ring * to_ring;
    for (const float *from = icon->points; from[0] != 0 || from[2] != 0; from += 2) {
        if (from[0] == 0 || from[2] == 0)
            continue;
        float own = segment_distance_squared(from, x, y);
        if (own < nearest)
            nearest = own;
    }
    return (1 - sqrtf(nearest)) * scale + 0.5f;
}

static void read_numbers(Slice text, float *numbers, size_t most) {
    double number;
    for (Slice word; most-- && (word = slice_cut_word(&text)).length && slice_cut_number(&word, &number);)
        *numbers++ = (float)fmax(0, fmin(ICON_SIDE, number));
}

Icon icon_read(Slice text) {
    /* Two points of zeros end it. */
    enum { ENDING = 4 };
    Icon icon = {0};
    read_numbers(slice_cut(&text, ';'), icon.points, COUNT_OF(icon.points) - ENDING);
    read_numbers(text, icon.ring, COUNT_OF(icon.ring));
    return icon;
}

void icon_paint(const Canvas *canvas, const Icon *icon, Rect rect, Color color) {
    canvas_fill_where(canvas, rect, icon_coverage, &(PlacedIcon){icon, rect}, color);
}
