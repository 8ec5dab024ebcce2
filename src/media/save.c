#include "media/save.h"

#include "base/library.h"

#include <SDL_image.h>

const char *picture_save_png(const Bitmap *bitmap, const char *path) {
    struct {
        LIBRARY_POINTER(IMG_SavePNG)
    } sdl;
    if (!library_open("libSDL2_image-2.0.so.0", LIBRARY_NAME(IMG_SavePNG), &sdl))
        return "the package libsdl2-image-2.0-0 is not installed";
    SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormatFrom(bitmap->pixels, bitmap->width, bitmap->height,
                                                              32, bitmap->stride * 4, SDL_PIXELFORMAT_RGB888);
    bool is_saved = surface && sdl.IMG_SavePNG(surface, path) == 0;
    SDL_FreeSurface(surface);
    return is_saved ? NULL : SDL_GetError();
}
