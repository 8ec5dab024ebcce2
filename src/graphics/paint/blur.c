#include "graphics/paint/blur.h"

#include "engine/scene/filter_reach.h"
#include "graphics/paint/pixels.h"
#include "graphics/paint/stretch.h"

_Static_assert(2 * MOST_BLUR_TAPS + 1 <= PIXELS_MOST_TAPS, "a blur is one convolution each way");

/* They add up to exactly 256. */
static void find_weights(BlurPlan plan, uint16_t *weights) {
    double exact[2 * MOST_BLUR_TAPS + 1], sum = 0, so_far = 0;
    for (int i = 0; i <= 2 * plan.taps; i++)
        sum += exact[i] = exp(-(i - plan.taps) * (i - plan.taps) / (2 * plan.deviation * plan.deviation));
    for (int i = 0; i <= 2 * plan.taps; i++) {
        long before = lround(so_far);
        so_far += exact[i] / sum * 256;
        weights[i] = (uint16_t)(lround(so_far) - before);
    }
}

void blur_shrink(PixelSource source, int step, Arena *scratch, Rect rect, const Bitmap *small) {
    int side = int_max(1, surface_side(scratch) / step);
    for (Rect piece = {0}; surface_next_piece(rect, side, &piece);) {
        size_t mark = scratch->used;
        Rect large = {piece.x * step, piece.y * step, piece.width * step, piece.height * step};
        Bitmap pixels = surface_take(scratch, large), out = surface_part(small, rect, piece);
        if (!pixels.pixels)
            return;
        source.fill(source.context, large, &pixels);
        for (int left = step; left > 1; left /= 2)
            pixels_halve(&pixels);
        for (int y = 0; y < out.height; y++)
            memcpy(bitmap_at(&out, 0, y), bitmap_at(&pixels, 0, y), (size_t)out.width * sizeof(uint32_t));
        arena_rewind(scratch, mark);
    }
}

/* `from` has `taps` more on every side than `out`, and is spoilt. */
static void convolve(const Bitmap *from, BlurPlan plan, const Bitmap *out) {
    uint16_t weights[2 * MOST_BLUR_TAPS + 1];
    find_weights(plan, weights);
    for (int y = 0; y < from->height; y++)
        pixels_convolve(bitmap_at(from, 0, y), bitmap_at(from, 0, y), 1, weights, 2 * plan.taps + 1,
                        out->width);
    for (int y = 0; y < out->height; y++)
        pixels_convolve(bitmap_at(out, 0, y), bitmap_at(from, 0, y), from->stride, weights, 2 * plan.taps + 1,
                        out->width);
}

Rect blur_small_rect(Rect rect, int step) {
    if (step == 1)
        return rect;
    return rect_from_edges(floor_to(rect.x, step) / step - 1, floor_to(rect.y, step) / step - 1,
                           floor_to(rect_right(rect), step) / step + 2,
                           floor_to(rect_bottom(rect), step) / step + 2);
}

void blur_enlarge(const Bitmap *small, Point corner, int step, Rect rect, const Bitmap *out) {
    for (int x = 0; x < rect.width; x += STRETCH_RUN) {
        Stretch stretch;
        stretch_begin(&stretch, small, (Size){small->width * step, small->height * step},
                      rect.x + x - corner.x * step, int_min(STRETCH_RUN, rect.width - x));
        for (int y = 0; y < rect.height; y++)
            stretch_row(&stretch, rect.y + y - corner.y * step, bitmap_at(out, x, y));
    }
}

void blur_fill(PixelSource source, double deviation, Arena *scratch, Rect rect, const Bitmap *out) {
    BlurPlan plan = blur_plan(deviation);
    int step = plan.step;
    Rect small = blur_small_rect(rect, step);
    Rect needed = rect_grown(small, plan.taps);
    size_t mark = scratch->used;
    Bitmap pixels = plan.taps ? surface_take(scratch, needed) : (Bitmap){0};
    if (!pixels.pixels) {
        source.fill(source.context, rect, out);
    } else if (step == 1) {
        source.fill(source.context, needed, &pixels);
        convolve(&pixels, plan, out);
    } else {
        Bitmap blurred = {pixels.pixels, small.width, small.height, pixels.stride};
        blur_shrink(source, step, scratch, needed, &pixels);
        convolve(&pixels, plan, &blurred);
        blur_enlarge(&blurred, (Point){small.x, small.y}, step, rect, out);
    }
    arena_rewind(scratch, mark);
}
