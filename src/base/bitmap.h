/* A view of 32-bit pixels, 0xAARRGGBB with premultiplied alpha. A screen's alpha means nothing. */
#pragma once

#include "base/geometry.h"

#include <stddef.h>

typedef struct {
    uint32_t *pixels;
    int width, height;
    int stride; /* in pixels */
} Bitmap;

static inline uint32_t *bitmap_at(const Bitmap *bitmap, int x, int y) {
    return bitmap->pixels + (ptrdiff_t)y * bitmap->stride + x;
}
static inline Rect bitmap_rect(const Bitmap *bitmap) {
    return (Rect){0, 0, bitmap->width, bitmap->height};
}
