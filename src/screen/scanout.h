/* The memory that a display shows. It is only ever written: reading it can be a hundred times slower. */
#pragma once

#include "base/bitmap.h"

typedef struct {
    uint8_t *memory; /* NULL for none */
    Size size;
    int stride; /* in bytes */
    size_t pixel_bytes;
    uint32_t losses[3], shifts[3]; /* of red, green and blue: the low bits that go, and where the rest lie */
    uint32_t spare;                /* the other bits */
} Scanout;

/* The masks say where each colour is in a pixel of `bits`. It has no memory if that is not true colour. */
Scanout scanout_wrap(void *memory, Size size, int stride, int bits, const uint32_t masks[3]);
void scanout_copy(const Scanout *scanout, const Bitmap *source, Rect rect);
