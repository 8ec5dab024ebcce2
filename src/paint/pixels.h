/* The hot loops, on runs of pixels. They use the compiler's vectors, which become SSE2 or NEON.
 * A pixel's result never depends on where its run starts, so a partial repaint matches a full one. */
#pragma once

#include "base/bitmap.h"

void pixels_fill(uint32_t *row, int count, Color color);
/* `color` is not premultiplied; `source` is. */
void pixels_blend_color(uint32_t *row, int count, Color color);
void pixels_blend_mask(uint32_t *row, const uint8_t *coverage, int count, Color color);
void pixels_blend_over(uint32_t *row, const uint32_t *source, int count);
/* Rounds to RGB565 by an ordered pattern, for the run that starts at (x, y). */
void pixels_dither(uint32_t *row, int count, int x, int y);
/* `count` pixels from (x, y) on of `source` stretched to `size`, interpolated. */
void pixels_stretch(uint32_t *out, const Bitmap *source, Size size, int x, int y, int count);

/* Where a point or rectangle of an upright picture of `size` lands when that is turned clockwise. */
Rect rect_rotated(Rect rect, Size size, int degrees);
/* Copies `rect` of `source` to its place in `target`, turned clockwise by 90, 180 or 270 degrees. */
void pixels_rotate(const Bitmap *target, const Bitmap *source, Rect rect, int degrees);
/* Moves what is inside `rect` by (dx, dy). What comes into view is left as it was. */
void pixels_move(const Bitmap *bitmap, Rect rect, int dx, int dy);
