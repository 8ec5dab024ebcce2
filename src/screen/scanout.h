/* The memory that a display shows. It is only ever written: reading it can be a hundred times slower. */
#pragma once

#include "base/bitmap.h"

#include <SDL.h>

/* Wraps the memory, with any stride. The masks say where each colour is in a pixel of `bits`.
 * NULL for a format that is not true colour. */
SDL_Surface *scanout_wrap(void *memory, Size size, int stride, int bits, const uint32_t masks[3]);
void scanout_copy(SDL_Surface *scanout, const Bitmap *source, Rect rect);
