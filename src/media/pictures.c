#include "media/pictures.h"

#include <stdlib.h>

static size_t most_pixels(const Pictures *pictures) {
    return cache_largest_block(&pictures->cache) / 2 / sizeof(uint32_t);
}

PictureRequest pictures_request(const Pictures *pictures, uint64_t file_key, Size largest, Size shown) {
    Size size =
        decode_size_within((Size){int_min(largest.width, shown.width), int_min(largest.height, shown.height)},
                           most_pixels(pictures));
    return (PictureRequest){hash_mix(file_key, (uint64_t)size.width << 32 | (uint32_t)size.height), size};
}

static Decoded *find_decoded(Pictures *pictures, uint64_t key) {
    for (size_t i = 0; i < pictures->held_count; i++)
        if (pictures->held[i].key == key)
            return pictures->held[i].decoded;
    return cache_find(&pictures->cache, key);
}

bool pictures_find(Pictures *pictures, PictureRequest request, uint32_t frame, Picture *picture) {
    Decoded *decoded = find_decoded(pictures, request.key);
    *picture = (Picture){0};
    if (!decoded || !decoded->frames)
        return decoded;
    uint32_t frames = (uint32_t)decoded->frames;
    bool is_over = frames == 1 || (decoded->plays && frame + 1 >= frames * (uint32_t)decoded->plays);
    uint32_t *words = decoded->words + (is_over ? frames - 1 : frame % frames) * decoded_frame_words(decoded);
    *picture = (Picture){{words + 1, decoded->size.width, decoded->size.height, decoded->size.width},
                         decoded->is_opaque,
                         is_over ? 0 : (int)words[0]};
    return true;
}

DecodeOptions pictures_options(const Pictures *pictures, PictureRequest request) {
    DecodeOptions options = {request.size, most_pixels(pictures), {0}};
    memcpy(options.gamma, pictures->gamma, sizeof options.gamma);
    return options;
}

void pictures_store(Pictures *pictures, PictureRequest request, Decoded *decoded) {
    static const Decoded failure;
    const Decoded *kept =
        decoded && decoded_bytes(decoded) <= cache_largest_block(&pictures->cache) ? decoded : &failure;
    if (!cache_find(&pictures->cache, request.key))
        memcpy(cache_add(&pictures->cache, request.key, decoded_bytes(kept)), kept, decoded_bytes(kept));
    free(decoded);
}

void pictures_hold(Pictures *pictures, PictureRequest request, Decoded *decoded) {
    if (!decoded || pictures->held_count == COUNT_OF(pictures->held)) {
        pictures_store(pictures, request, decoded);
        return;
    }
    pictures->held[pictures->held_count].key = request.key;
    pictures->held[pictures->held_count++].decoded = decoded;
}

void pictures_release_held(Pictures *pictures) {
    while (pictures->held_count)
        free(pictures->held[--pictures->held_count].decoded);
}

void pictures_close(Pictures *pictures) {
    pictures_release_held(pictures);
    worker_close(&pictures->worker);
}

const char *pictures_save_png(Pictures *pictures, const Bitmap *bitmap, const char *path) {
    if (!codecs_open_sdl(&pictures->codecs))
        return "SDL2_image is not installed";
    SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormatFrom(bitmap->pixels, bitmap->width, bitmap->height,
                                                              32, bitmap->stride * 4, SDL_PIXELFORMAT_RGB888);
    bool saved = surface && pictures->codecs.sdl.IMG_SavePNG(surface, path) == 0;
    SDL_FreeSurface(surface);
    return saved ? NULL : SDL_GetError();
}
