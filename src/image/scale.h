/* Making a picture smaller by averaging areas. Colours are weighted by alpha, so edges show no fringe. */
#pragma once

#include "base/bitmap.h"

/* `source` is not premultiplied, and no smaller than `target` either way. `gamma` has 256 entries. */
void scale_down(const Bitmap *source, const Bitmap *target, const uint8_t *gamma);
