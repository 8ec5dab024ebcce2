#include "screen/scanout.h"

typedef uint32_t Quad __attribute__((vector_size(16)));
typedef uint16_t ShortQuad __attribute__((vector_size(8)));

SDL_Surface *scanout_wrap(void *memory, Size size, int stride, int bits, const uint32_t masks[3]) {
    if (bits < 16 || size.width <= 0 || size.height <= 0)
        return NULL;
    return SDL_CreateRGBSurfaceFrom(memory, size.width, size.height, bits, stride, masks[0], masks[1],
                                    masks[2], 0);
}

/* Keeps the top bits of each channel, and moves them to where the format has them. */
static inline Quad converted(Quad pixels, const SDL_PixelFormat *format) {
    return (pixels >> 16 & 255) >> format->Rloss << format->Rshift |
           (pixels >> 8 & 255) >> format->Gloss << format->Gshift |
           (pixels & 255) >> format->Bloss << format->Bshift;
}

static void convert_row(uint8_t *out, const uint32_t *row, int count, const SDL_PixelFormat *shared) {
    const SDL_PixelFormat format = *shared;
    size_t bytes = format.BytesPerPixel;
    /* Some displays take the spare byte for alpha. */
    uint32_t spare = ~(format.Rmask | format.Gmask | format.Bmask);
    int i = 0;
    for (Quad pixels; bytes != 3 && i + 4 <= count; i += 4, out += 4 * bytes) {
        memcpy(&pixels, row + i, sizeof pixels);
        pixels = converted(pixels, &format) | spare;
        ShortQuad narrow = __builtin_convertvector(pixels, ShortQuad);
        if (bytes == 2)
            memcpy(out, &narrow, sizeof narrow);
        else
            memcpy(out, &pixels, sizeof pixels);
    }
    for (; i < count; i++, out += bytes) {
        uint32_t pixel = converted((Quad){row[i]}, &format)[0] | spare;
        memcpy(out, &pixel, bytes);
    }
}

void scanout_copy(SDL_Surface *scanout, const Bitmap *source, Rect rect) {
    rect =
        rect_intersection(rect_intersection(rect, bitmap_rect(source)), (Rect){0, 0, scanout->w, scanout->h});
    for (int y = rect.y; y < rect_bottom(rect); y++) {
        uint8_t *out = (uint8_t *)scanout->pixels + (ptrdiff_t)y * scanout->pitch +
                       (ptrdiff_t)rect.x * scanout->format->BytesPerPixel;
        if (scanout->format->format == SDL_PIXELFORMAT_RGB888)
            memcpy(out, bitmap_at(source, rect.x, y), (size_t)rect.width * sizeof(uint32_t));
        else
            convert_row(out, bitmap_at(source, rect.x, y), rect.width, scanout->format);
    }
}
