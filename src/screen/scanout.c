#include "screen/scanout.h"
#include <string.h>

typedef uint32_t Quad __attribute__((vector_size(16)));
typedef uint16_t ShortQuad __attribute__((vector_size(8)));

typedef struct {
    size_t pixel_bytes;
    uint32_t losses[3], shifts[3]; /* of red, green and blue: the low bits that go, and where the rest lie */
    uint32_t spare;                /* the other bits */
} PixelLayout;

SDL_Surface *scanout_wrap(void *memory, Size size, int stride, int bits, const uint32_t masks[3]) {
    if (bits < 15 || bits > 32 || size.width <= 0 || size.height <= 0)
        return NULL;
    for (int i = 0; i < 3; i++)
        if (!masks[i] || __builtin_popcount(masks[i]) > 8)
            return NULL;
    return SDL_CreateRGBSurfaceFrom(memory, size.width, size.height, bits, stride, masks[0], masks[1],
                                    masks[2], 0);
}

static PixelLayout layout_of(const SDL_PixelFormat *format) {
    return (PixelLayout){format->BytesPerPixel,
                         {format->Rloss, format->Gloss, format->Bloss},
                         {format->Rshift, format->Gshift, format->Bshift},
                         ~(format->Rmask | format->Gmask | format->Bmask)};
}

/* Keeps the top bits of each channel, and moves them to where the format has them. */
static inline Quad converted(Quad pixels, const PixelLayout *format) {
    return (pixels >> 16 & 255) >> format->losses[0] << format->shifts[0] |
           (pixels >> 8 & 255) >> format->losses[1] << format->shifts[1] |
           (pixels & 255) >> format->losses[2] << format->shifts[2];
}

static void convert_row(uint8_t *out, const uint32_t *row, int count, PixelLayout format) {
    size_t bytes = format.pixel_bytes;
    /* Some displays take the spare byte for alpha. */
    uint32_t spare = format.spare;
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

void scanout_copy(const SDL_Surface *scanout, const Bitmap *source, Rect rect) {
    PixelLayout layout = layout_of(scanout->format);
    rect = rect_intersection(rect, bitmap_rect(source));
    rect = rect_intersection(rect, (Rect){0, 0, scanout->w, scanout->h});
    for (int y = rect.y; y < rect_bottom(rect); y++) {
        uint8_t *out =
            (uint8_t *)scanout->pixels + (ptrdiff_t)y * scanout->pitch + (size_t)rect.x * layout.pixel_bytes;
        if (scanout->format->format == SDL_PIXELFORMAT_RGB888)
            memcpy(out, bitmap_at(source, rect.x, y), (size_t)rect.width * sizeof(uint32_t));
        else
            convert_row(out, bitmap_at(source, rect.x, y), rect.width, layout);
    }
}
