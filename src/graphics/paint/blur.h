/* Gaussian blur. */
#pragma once

#include "graphics/paint/surface.h"

/* As a PixelSource's `fill`. */
void blur_fill(PixelSource source, double deviation, Arena *scratch, Rect rect, const Bitmap *out);

/* A wide blur is made on a smaller picture, with one pixel for `step` by `step`. This is the part of it that
 * `rect` is enlarged from. */
Rect blur_small_rect(Rect rect, int step);
/* Each pixel of `small`, which shows `rect` of that picture, is the mean of a square of the source's. */
void blur_shrink(PixelSource source, int step, Arena *scratch, Rect rect, const Bitmap *small);
/* `small` starts at `corner` of that picture, and `out` shows `rect` of the large one. */
void blur_enlarge(const Bitmap *small, Point corner, int step, Rect rect, const Bitmap *out);
