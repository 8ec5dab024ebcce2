#include "media/codecs.h"

bool codecs_open_sdl(Codecs *codecs) {
    return codecs->sdl.IMG_SavePNG ||
           library_open("libSDL2_image-2.0.so.0", IMAGE_FUNCTIONS(LIBRARY_NAME), &codecs->sdl);
}

bool codecs_open_gif(Codecs *codecs) {
    return codecs->gif.DGifOpen || library_open("libgif.so.7", GIF_FUNCTIONS(LIBRARY_NAME), &codecs->gif);
}

bool codecs_open_rsvg(Codecs *codecs) {
    return codecs->rsvg.create ||
           library_open(
               "librsvg-2.so.2",
               "rsvg_handle_new_from_data rsvg_handle_render_document g_object_unref "
               "cairo_image_surface_create_for_data cairo_surface_destroy cairo_create cairo_destroy",
               &codecs->rsvg);
}

SDL_Surface *codecs_to_argb(SDL_Surface *(*load)(SDL_RWops *), Slice file) {
    SDL_RWops *stream =
        file.length && file.length <= INT32_MAX ? SDL_RWFromConstMem(file.data, (int)file.length) : NULL;
    SDL_Surface *decoded = stream ? load(stream) : NULL;
    if (stream)
        SDL_RWclose(stream);
    if (!decoded || decoded->format->format == SDL_PIXELFORMAT_ARGB8888)
        return decoded;
    SDL_Surface *converted = SDL_ConvertSurfaceFormat(decoded, SDL_PIXELFORMAT_ARGB8888, 0);
    SDL_FreeSurface(decoded);
    return converted;
}
