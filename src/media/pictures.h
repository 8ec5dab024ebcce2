/* Decoded pictures, cached at the size that they are shown, and writing PNG files. */
#pragma once

#include "base/cache.h"
#include "media/worker.h"

typedef struct {
    Cache cache;
    const uint8_t *gamma;
    Codecs codecs;
    Worker worker;
    /* Outside the cache, for a frame whose pictures would push each other out of it. */
    struct {
        uint64_t key;
        Decoded *decoded;
    } held[LIMIT_HELD_PICTURES];
    size_t held_count;
} Pictures;

typedef struct {
    Bitmap bitmap; /* without pixels if the picture could not be decoded */
    bool is_opaque;
    int delay; /* milliseconds until the next frame; 0 if there is none */
} Picture;

/* One picture at one size. */
typedef struct {
    uint64_t key;
    Size size;
} PictureRequest;

/* `file_key` stands for the file's content. The size may be less than `shown`: a picture is never
 * enlarged past `largest`, and a huge one is reduced to fit the cache. */
PictureRequest pictures_request(const Pictures *pictures, uint64_t file_key, Size largest, Size shown);
/* `frame` counts on through an animation's repeats. The result holds until the next pictures_store. */
bool pictures_find(Pictures *pictures, PictureRequest request, uint32_t frame, Picture *picture);
DecodeOptions pictures_options(const Pictures *pictures, PictureRequest request);
/* Frees `decoded`, which may be NULL. A failure is kept too, so that it is not tried again at every frame. */
void pictures_store(Pictures *pictures, PictureRequest request, Decoded *decoded);
/* The same, but it stays until pictures_release_held, whatever else is stored. */
void pictures_hold(Pictures *pictures, PictureRequest request, Decoded *decoded);
void pictures_release_held(Pictures *pictures);
void pictures_close(Pictures *pictures);

/* Returns NULL, or the cause of the failure. */
const char *pictures_save_png(Pictures *pictures, const Bitmap *bitmap, const char *path);
