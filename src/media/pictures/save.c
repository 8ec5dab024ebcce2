#include "media/pictures/save.h"

#include "base/library.h"

#include <SDL_image.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

static bool write_png(const Bitmap *bitmap, FILE *file) {
    /* SDL2_image brings every codec's library, so it is opened only now. */
    struct {
        LIBRARY_POINTER(IMG_SavePNG_RW)
    } image;
    if (!library_open("libSDL2_image-2.0.so.0", "IMG_SavePNG_RW", &image)) {
        errno = ELIBACC;
        return false;
    }
    SDL_Surface *surface =
        SDL_CreateRGBSurfaceWithFormatFrom(bitmap->pixels, bitmap->width, bitmap->height, 32,
                                           bitmap->stride * (int)sizeof(uint32_t), SDL_PIXELFORMAT_RGB888);
    bool is_written = surface && image.IMG_SavePNG_RW(surface, SDL_RWFromFP(file, SDL_FALSE), true) == 0;
    SDL_FreeSurface(surface);
    return is_written && !ferror(file);
}

const char *picture_save_png(const Bitmap *bitmap, const char *path) {
    FILE *file = fopen(path, "we");
    if (!file)
        return strerror(errno);
    bool is_written = write_png(bitmap, file);
    return fclose(file) == 0 && is_written ? NULL : strerror(errno);
}
