#include "graphics/paint/icon.h"

#include <math.h>

const Icon icon_pause = {{8, 6, 8, 18, 9, 18, 9, 6, 0, 0, 15, 6, 15, 18, 16, 18, 16, 6}, {0}};

/* One row of pixels, with the strokes that come near it. */
typedef struct {
    const Icon *icon;
    Rect rect;
    float scale;
    size_t count;
    const float *strokes[COUNT_OF((Icon){0}.points) / 2];
} IconRow;

static float on_grid(const IconRow *row, int pixels) {
    return ((float)pixels + 0.5f) / row->scale;
}

static float icon_coverage(const void *shape, int pixel_x, int pixel_y) {
    const IconRow *row = shape;
    const float *ring = row->icon->ring;
    float x = on_grid(row, pixel_x - row->rect.x), y = on_grid(row, pixel_y - row->rect.y);
    float to_ring = ring[2] > 0 ? hypotf(x - ring[0], y - ring[1]) - ring[2] : ICON_SIDE,
          nearest = to_ring * to_ring;
    for (size_t i = 0; i < row->count; i++) {
        float own = segment_distance_squared(row->strokes[i], x, y);
        nearest = own < nearest ? own : nearest;
    }
    return (1 - sqrtf(nearest)) * row->scale + 0.5f;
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
    IconRow row = {icon, rect, .scale = (float)rect.width / ICON_SIDE};
    Rect seen = rect_intersection(rect, canvas->clip);
    /* Half a stroke's width, and its soft edge. */
    float reach = 1 + 0.5f / row.scale;
    for (int pixel_y = seen.y; pixel_y < rect_bottom(seen); pixel_y++) {
        float y = on_grid(&row, pixel_y - rect.y);
        row.count = 0;
        for (const float *from = icon->points; from[0] != 0 || from[2] != 0; from += 2)
            if (from[0] != 0 && from[2] != 0 && (from[1] < y + reach || from[3] < y + reach) &&
                (from[1] > y - reach || from[3] > y - reach))
                row.strokes[row.count++] = from;
        if (row.count || icon->ring[2] > 0)
            canvas_fill_where(canvas, (Rect){rect.x, pixel_y, rect.width, 1}, icon_coverage, &row, color);
    }
}
