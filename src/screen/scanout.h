/* The memory that a display shows, as an SDL surface. It is only ever written: reading it can be a hundred
 * times slower, and the display would show a frame that is half painted. */
#pragma once

#include "base/bitmap.h"

#include <SDL_surface.h>

/* The masks say where each colour is in a pixel of `bits`. NULL if that is not true colour. Freeing the
 * surface leaves the memory alone. */
SDL_Surface *scanout_wrap(void *memory, Size size, int stride, int bits, const uint32_t masks[3]);

void scanout_copy(const SDL_Surface *scanout, const Bitmap *source, Rect rect);
