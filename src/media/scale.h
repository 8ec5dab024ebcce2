/* Making a picture smaller by averaging areas. Colours are weighted by alpha, so edges show no fringe. */
#pragma once

#include "base/bitmap.h"
#include "media/orientation.h"

/* `source` is not premultiplied, and once turned is no smaller than `upright` either way. `gamma` has 256
 * entries, or is NULL. Returns whether every pixel is opaque. */
bool scale_down(const Bitmap *source, Orientation orientation, const Bitmap *upright, const uint8_t *gamma);
