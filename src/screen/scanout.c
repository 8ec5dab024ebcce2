#include "screen/scanout.h"
#include <string.h>

typedef uint32_t Quad __attribute__((vector_size(16)));
typedef uint16_t ShortQuad __attribute__((vector_size(8)));

Scanout scanout_wrap(void *memory, Size size, int stride, int bits, const uint32_t masks[3]) {
    Scanout scanout = {memory, size, stride, (size_t)(bits + 7) / 8,
                       .spare = ~(masks[0] | masks[1] | masks[2])};
    if (bits < 15 || bits > 32 || size.width <= 0 || size.height <= 0)
        return (Scanout){0};
    for (int i = 0; i < 3; i++) {
        if (!masks[i] || __builtin_popcount(masks[i]) > 8)
            return (Scanout){0};
        scanout.losses[i] = 8 - (uint32_t)__builtin_popcount(masks[i]);
        scanout.shifts[i] = (uint32_t)__builtin_ctz(masks[i]);
    }
    return scanout;
}

/* Keeps the top bits of each channel, and moves them to where the format has them. */
static inline Quad converted(Quad pixels, const Scanout *format) {
    return (pixels >> 16 & 255) >> format->losses[0] << format->shifts[0] |
           (pixels >> 8 & 255) >> format->losses[1] << format->shifts[1] |
           (pixels & 255) >> format->losses[2] << format->shifts[2];
}

static void convert_row(uint8_t *out, const uint32_t *row, int count, const Scanout *shared) {
    const Scanout format = *shared;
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

void scanout_copy(const Scanout *scanout, const Bitmap *source, Rect rect) {
    bool is_as_painted = scanout->pixel_bytes == 4 && scanout->spare == 0xFF000000 &&
                         scanout->shifts[0] == 16 && !scanout->shifts[2];
    rect = rect_intersection(rect, bitmap_rect(source));
    rect = rect_intersection(rect, (Rect){0, 0, scanout->size.width, scanout->size.height});
    for (int y = rect.y; y < rect_bottom(rect); y++) {
        uint8_t *out =
            scanout->memory + (ptrdiff_t)y * scanout->stride + (size_t)rect.x * scanout->pixel_bytes;
        if (is_as_painted)
            memcpy(out, bitmap_at(source, rect.x, y), (size_t)rect.width * sizeof(uint32_t));
        else
            convert_row(out, bitmap_at(source, rect.x, y), rect.width, scanout);
    }
}
