/* The libraries that decode pictures. Each is opened when a picture first needs it. A thread has a set of its
 * own. */
#pragma once

#include "media/jpeg.h"

#include <SDL_image.h>
#include <gif_lib.h>

/* clang-format off */
#define IMAGE_FUNCTIONS(X) X(IMG_LoadPNG_RW) X(IMG_LoadWEBP_RW) X(IMG_LoadBMP_RW) X(IMG_LoadSVG_RW) X(IMG_SavePNG)
#define GIF_FUNCTIONS(X) \
    X(DGifOpen) X(DGifCloseFile) X(DGifGetRecordType) X(DGifGetImageDesc) X(DGifGetLine) X(DGifGetExtension) \
    X(DGifGetExtensionNext) X(DGifExtensionToGCB)
/* clang-format on */

typedef struct {
    GIF_FUNCTIONS(LIBRARY_POINTER)
} GifCodec;

/* Declared here because librsvg's headers would bring all of GLib's and Cairo's into the build. */
typedef struct {
    void *(*handle_new_from_data)(const char *data, size_t length, void **error);
    int (*render_document)(void *handle, void *cairo, const double viewport[4], void **error);
    void (*unref)(void *object);
    void *(*surface_create)(void *pixels, int format, int width, int height, int stride);
    void (*surface_destroy)(void *surface);
    void *(*create)(void *surface);
    void (*destroy)(void *cairo);
} RsvgCodec;

typedef struct {
    JpegCodec jpeg;
    GifCodec gif;
    RsvgCodec rsvg;
    struct {
        IMAGE_FUNCTIONS(LIBRARY_POINTER)
    } sdl;
} Codecs;

/* Each is false when the library is not installed. */
bool codecs_open_sdl(Codecs *codecs);
bool codecs_open_gif(Codecs *codecs);
bool codecs_open_rsvg(Codecs *codecs);
/* What one of SDL_image's loaders makes of `file`, as 32-bit pixels; or NULL. */
SDL_Surface *codecs_to_argb(SDL_Surface *(*load)(SDL_RWops *), Slice file);
