/* Decoded pictures, cached at the size that they are shown, and writing PNG files.
 * SDL_image brings a dozen codecs with it, so it is opened only when a page has a picture. */
#pragma once

#include "base/bitmap.h"
#include "base/cache.h"
#include "image/jpeg.h"

#include <SDL_image.h>

#define IMAGE_FUNCTIONS(X) X(IMG_Load_RW) X(IMG_SavePNG)

typedef struct {
    Cache cache;
    const uint8_t *gamma;
    JpegCodec jpeg;
    struct {
        IMAGE_FUNCTIONS(LIBRARY_POINTER)
    } api;
} Pictures;

typedef struct {
    Bitmap bitmap; /* without pixels if the picture could not be decoded */
    bool is_opaque;
} Picture;

/* `key` stands for the file's content. The result may be smaller than `shown`: pictures are never
 * enlarged here, and a huge one is reduced to fit the cache. It holds until the next decode. */
bool pictures_find(Pictures *pictures, uint64_t key, Size natural, Size shown, Picture *picture);
Picture pictures_decode(Pictures *pictures, uint64_t key, Size natural, Size shown, Slice file);

/* Returns NULL, or the cause of the failure. */
const char *pictures_save_png(Pictures *pictures, const Bitmap *bitmap, const char *path);
