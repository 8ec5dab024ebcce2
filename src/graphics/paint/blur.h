/* Gaussian blur. */
#pragma once

#include "graphics/paint/surface.h"

/* As a PixelSource's `fill`. */
void blur_fill(PixelSource source, double deviation, Arena *scratch, Rect rect, const Bitmap *out);
