/* SVG. SDL_image draws plain shapes in little memory. A drawing with text, clipping or the like goes to
 * librsvg if that is installed. Neither reads any other file. */
#pragma once

#include "base/bitmap.h"
#include "base/measure.h"
#include "media/codecs.h"
#include "media/header_result.h"

HeaderResult svg_read_size(Slice start, NaturalSize *size);
/* Draws it over the whole of `target`, which is zeroed, without premultiplying. */
bool svg_draw(Codecs *codecs, Slice file, const Bitmap *target);
