/* The hot loops, on runs of pixels. They use the compiler's vectors, which become SSE2 or NEON.
 * A pixel's result never depends on where its run starts, so a partial repaint matches a full one. */
#pragma once

#include "base/bitmap.h"

void pixels_fill(uint32_t *row, int count, Color color);
/* `color` is not premultiplied; `source` is. */
void pixels_blend_color(uint32_t *row, int count, Color color);
void pixels_blend_mask(uint32_t *row, const uint8_t *coverage, int count, Color color);
void pixels_blend_over(uint32_t *row, const uint32_t *source, int count);
/* Mix `before` back into a row that has been painted over, keeping `kept` 255ths of the new. */
void pixels_restore(uint32_t *row, const uint32_t *before, const uint8_t *kept, int count);
void pixels_fade(uint32_t *row, const uint32_t *before, uint8_t kept, int count);

static inline unsigned pixels_share_of(uint8_t alpha) {
    return alpha + (alpha >> 7u);
}
/* `share` 256ths of the way. `out` may be one of the two. */
void pixels_crossfade(uint32_t *out, const uint32_t *from, const uint32_t *to, unsigned share, int count);
/* `weight` 255ths of `a`, and the rest of `b`. */
uint32_t pixel_mixed(uint32_t a, uint32_t b, unsigned weight);

static inline uint32_t pixel_premultiplied(Color color) {
    return pixel_mixed(color | COLOR_BLACK, 0, color_alpha(color));
}

/* Rounds to RGB565 by an ordered pattern, for the run that starts at (x, y). */
void pixels_dither(uint32_t *row, int count, int x, int y);
/* Each pixel of `out` lies `shares` 256ths of the way from the source's pixel at `columns` to the next.
 * `count` is a multiple of four. */
void pixels_gather(uint32_t *out, const uint32_t *source, const uint32_t *columns, const uint32_t *shares,
                   int count);
/* `count` pixels from (x, y) on of `source` stretched to `size`, with each pixel as a block. */
void pixels_magnify(uint32_t *out, const Bitmap *source, Size size, int x, int y, int count);

enum { PIXELS_MOST_TAPS = 19 };
/* Each pixel of `out` is a weighted sum of `taps` of the source's, which start at its place and lie `step`
 * apart. The weights add up to 256. `out` may be `source`. */
void pixels_convolve(uint32_t *out, const uint32_t *source, ptrdiff_t step, const uint16_t *weights, int taps,
                     int count);
/* Makes it half as wide and high, in its own top left corner. */
void pixels_halve(Bitmap *bitmap);
/* Keeps `kept` 255ths of each. */
void pixels_keep(uint32_t *row, const uint8_t *kept, int count);
/* `source` over the row, with `alpha` 255ths of its strength. */
void pixels_blend_faded(uint32_t *row, const uint32_t *source, uint8_t alpha, int count);
/* Between the four pixels from `first` on, by `across` and `down` 256ths. */
uint32_t pixel_between(const uint32_t *first, ptrdiff_t stride, unsigned across, unsigned down);

/* Where a point or rectangle of an upright picture of `size` lands when that is turned clockwise. */
Rect rect_rotated(Rect rect, Size size, int degrees);
/* Copies `rect` of `source` to its place in `target`, turned clockwise by 90, 180 or 270 degrees. */
void pixels_rotate(const Bitmap *target, const Bitmap *source, Rect rect, int degrees);
/* Moves what is inside `rect` by (dx, dy). What comes into view is left as it was. */
void pixels_move(const Bitmap *bitmap, Rect rect, int dx, int dy);
