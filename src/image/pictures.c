#include "image/pictures.h"

#include "image/header.h"
#include "image/scale.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Size size;
    uint32_t is_opaque;
    uint32_t pixels[];
} Entry;

static bool open_codecs(Pictures *pictures) {
    return pictures->api.IMG_Load_RW ||
           library_open("libSDL2_image-2.0.so.0", IMAGE_FUNCTIONS(LIBRARY_NAME), &pictures->api);
}

static Size stored_size(const Pictures *pictures, Size natural, Size shown) {
    Size size = {int_min(natural.width, shown.width), int_min(natural.height, shown.height)};
    double most_pixels = (double)cache_largest_block(&pictures->cache) / 2 / sizeof(uint32_t),
           factor = sqrt(most_pixels / ((double)size.width * size.height));
    return factor >= 1
               ? size
               : (Size){int_max(1, (int)(size.width * factor)), int_max(1, (int)(size.height * factor))};
}

static uint64_t key_for(uint64_t key, Size size) {
    return hash_mix(key, (uint64_t)size.width << 32 | (uint32_t)size.height);
}

static Picture picture_of(Entry *entry) {
    return entry && entry->size.width
               ? (Picture){{entry->pixels, entry->size.width, entry->size.height, entry->size.width},
                           entry->is_opaque}
               : (Picture){0};
}

bool pictures_find(Pictures *pictures, uint64_t key, Size natural, Size shown, Picture *picture) {
    Entry *entry = cache_find(&pictures->cache, key_for(key, stored_size(pictures, natural, shown)));
    *picture = picture_of(entry);
    return entry;
}

static SDL_Surface *decode(Pictures *pictures, Slice file) {
    if (!file.length || file.length > INT32_MAX || !open_codecs(pictures))
        return NULL;
    SDL_Surface *decoded = pictures->api.IMG_Load_RW(SDL_RWFromConstMem(file.data, (int)file.length), 1);
    if (!decoded || decoded->format->format == SDL_PIXELFORMAT_ARGB8888)
        return decoded;
    SDL_Surface *converted = SDL_ConvertSurfaceFormat(decoded, SDL_PIXELFORMAT_ARGB8888, 0);
    SDL_FreeSurface(decoded);
    return converted;
}

static Picture store(Pictures *pictures, uint64_t key, Size size, const Bitmap *decoded,
                     Orientation orientation) {
    Size whole = orientation_size(orientation, (Size){decoded->width, decoded->height});
    size = decoded->pixels ? (Size){int_min(size.width, whole.width), int_min(size.height, whole.height)}
                           : (Size){0};
    size_t count = (size_t)size.width * (size_t)size.height;
    /* A failure is cached too, so that it is not tried again at every frame. */
    Entry *entry = cache_add(&pictures->cache, key, sizeof(Entry) + count * sizeof(uint32_t));
    if (entry)
        *entry = (Entry){size, true};
    if (entry && count) {
        Picture picture = picture_of(entry);
        scale_down(decoded, orientation, &picture.bitmap, pictures->gamma);
        for (size_t i = 0; i < count; i++)
            entry->is_opaque &= color_alpha(entry->pixels[i]) == 255;
    }
    return picture_of(entry);
}

Picture pictures_decode(Pictures *pictures, uint64_t key, Size natural, Size shown, Slice file) {
    Size size = stored_size(pictures, natural, shown);
    Orientation orientation = picture_orientation(file);
    SDL_Surface *surface = NULL;
    Bitmap decoded = {0};
    if (picture_is_jpeg(file))
        decoded = jpeg_decode(&pictures->jpeg, file, orientation_size(orientation, size));
    else if ((surface = decode(pictures, file)))
        decoded = (Bitmap){surface->pixels, surface->w, surface->h, surface->pitch / 4};
    Picture picture = store(pictures, key_for(key, size), size, &decoded, orientation);
    if (surface)
        SDL_FreeSurface(surface);
    else
        free(decoded.pixels);
    return picture;
}

const char *pictures_save_png(Pictures *pictures, const Bitmap *bitmap, const char *path) {
    if (!open_codecs(pictures))
        return "SDL2_image is not installed";
    SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormatFrom(bitmap->pixels, bitmap->width, bitmap->height,
                                                              32, bitmap->stride * 4, SDL_PIXELFORMAT_RGB888);
    bool saved = surface && pictures->api.IMG_SavePNG(surface, path) == 0;
    SDL_FreeSurface(surface);
    return saved ? NULL : SDL_GetError();
}
