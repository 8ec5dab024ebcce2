#include "media/decode.h"

#include "media/gif.h"
#include "media/header.h"
#include "media/scale.h"
#include "media/svg.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const DecodeOptions *options;
    Orientation orientation;
    int most_frames;
    Decoded *decoded; /* made when the first frame comes */
} Collector;

Size decode_size_within(Size size, size_t most_pixels) {
    double factor = sqrt((double)most_pixels / ((double)size.width * size.height));
    return factor >= 1
               ? size
               : (Size){int_max(1, (int)(size.width * factor)), int_max(1, (int)(size.height * factor))};
}

static bool add_frame(void *context, const Bitmap *frame, int delay) {
    Collector *collector = context;
    if (!frame->pixels || frame->width <= 0 || frame->height <= 0)
        return false;
    if (!collector->decoded) {
        Size whole = orientation_size(collector->orientation, (Size){frame->width, frame->height}),
             wanted = collector->options->size;
        Decoded head = {decode_size_within(
                            (Size){int_min(wanted.width, whole.width), int_min(wanted.height, whole.height)},
                            collector->options->most_pixels / (size_t)collector->most_frames),
                        collector->most_frames, 1, true};
        if (!(collector->decoded = malloc(decoded_bytes(&head))))
            return false;
        head.frames = 0;
        *collector->decoded = head;
    }
    Decoded *decoded = collector->decoded;
    uint32_t *words = decoded->words + (size_t)decoded->frames++ * decoded_frame_words(decoded);
    words[0] = (uint32_t)delay;
    decoded->is_opaque &=
        scale_down(frame, collector->orientation,
                   &(Bitmap){words + 1, decoded->size.width, decoded->size.height, decoded->size.width},
                   collector->options->gamma);
    return decoded->frames < collector->most_frames;
}

static void decode_gif(Codecs *codecs, Slice file, Collector *collector) {
    int frames = gif_count_frames(file);
    collector->most_frames = frames > LIMIT_ANIMATION_FRAMES ? 1 : int_max(1, frames);
    int plays = gif_decode(&codecs->gif, file, add_frame, collector);
    if (collector->decoded)
        collector->decoded->plays = plays;
}

static void decode_svg(Codecs *codecs, Slice file, Collector *collector) {
    Size size = collector->options->size;
    Bitmap bitmap = {calloc((size_t)size.width * (size_t)size.height, sizeof(uint32_t)), size.width,
                     size.height, size.width};
    if (bitmap.pixels && svg_draw(codecs, file, &bitmap))
        add_frame(collector, &bitmap, 0);
    free(bitmap.pixels);
}

static void decode_with_sdl(SDL_Surface *(*load)(SDL_RWops *), Slice file, Collector *collector) {
    SDL_Surface *surface = codecs_to_argb(load, file);
    if (surface)
        add_frame(collector, &(Bitmap){surface->pixels, surface->w, surface->h, surface->pitch / 4}, 0);
    SDL_FreeSurface(surface);
}

Decoded *decode_picture(Codecs *codecs, Slice file, const DecodeOptions *options) {
    /* The file may have changed since it was measured. */
    PictureHeader header;
    bool is_usable = picture_header_read(file, &header) == HEADER_FOUND && !picture_header_fault(&header);
    Collector collector = {options, header.orientation, 1, NULL};
    if (is_usable && header.format == FORMAT_JPEG) {
        Bitmap bitmap = jpeg_decode(&codecs->jpeg, file, orientation_size(header.orientation, options->size));
        add_frame(&collector, &bitmap, 0);
        free(bitmap.pixels);
    } else if (is_usable && header.format == FORMAT_SVG) {
        decode_svg(codecs, file, &collector);
    } else if (is_usable && header.format == FORMAT_GIF) {
        if (codecs_open_gif(codecs))
            decode_gif(codecs, file, &collector);
    } else if (is_usable && codecs_open_sdl(codecs)) {
        decode_with_sdl(header.format == FORMAT_PNG    ? codecs->sdl.IMG_LoadPNG_RW
                        : header.format == FORMAT_WEBP ? codecs->sdl.IMG_LoadWEBP_RW
                                                       : codecs->sdl.IMG_LoadBMP_RW,
                        file, &collector);
    }
    return collector.decoded ? collector.decoded : calloc(1, sizeof(Decoded));
}
