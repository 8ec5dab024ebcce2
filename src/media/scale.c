#include "media/scale.h"

#include <string.h>

typedef float Channels __attribute__((vector_size(16)));
typedef uint8_t PixelBytes __attribute__((vector_size(4)));
typedef int32_t WideChannels __attribute__((vector_size(16)));

static Channels premultiplied(uint32_t pixel) {
    PixelBytes bytes;
    memcpy(&bytes, &pixel, sizeof bytes);
    Channels channels = __builtin_convertvector(__builtin_convertvector(bytes, WideChannels), Channels);
    if (color_alpha(pixel) == 255)
        return channels;
    float alpha = channels[3] / 255;
    return channels * (Channels){alpha, alpha, alpha, 1};
}

/* Target pixel `index` covers from index * source to (index + 1) * source, in units where a source
 * pixel is `target` long. This is how much of source pixel `at` lies inside that. */
static float overlap(int64_t index, int64_t at, int64_t source, int64_t target) {
    int64_t start = index * source > at * target ? index * source : at * target;
    int64_t end = (index + 1) * source < (at + 1) * target ? (index + 1) * source : (at + 1) * target;
    return (float)(int32_t)(end - start);
}

static uint32_t to_pixel(Channels average, const uint8_t *gamma) {
    unsigned alpha = (unsigned)(average[3] + 0.5f);
    uint32_t pixel = alpha << 24;
    for (int channel = 0; alpha && channel < 3; channel++) {
        unsigned straight = (unsigned)int_min(255, (int)(average[channel] * 255 / average[3] + 0.5f));
        pixel |= (gamma[straight] * alpha + 127) / 255 << 8 * channel;
    }
    return pixel;
}

/* Most pixels are opaque, and need no dividing. */
static uint32_t finish_pixel(Channels average, const uint8_t *gamma) {
    if (average[3] < 254.5f)
        return to_pixel(average, gamma);
    PixelBytes bytes =
        __builtin_convertvector(__builtin_convertvector(average + 0.499f, WideChannels), PixelBytes);
    return color_from_rgb(gamma[bytes[2]], gamma[bytes[1]], gamma[bytes[0]]);
}

bool scale_down(const Bitmap *source, Orientation orientation, const Bitmap *upright, const uint8_t *gamma) {
    uint8_t unchanged[256];
    for (size_t level = 0; !gamma && level < sizeof unchanged; level++)
        unchanged[level] = (uint8_t)level;
    gamma = gamma ? gamma : unchanged;
    Size upright_size = {upright->width, upright->height},
         target = orientation_size(orientation, upright_size);
    float whole = 1 / ((float)source->width * (float)source->height);
    uint32_t common_bits = UINT32_MAX;
    for (int64_t y = 0; y < target.height; y++) {
        int64_t first_row = y * source->height / target.height, first_column = 0;
        for (int64_t x = 0; x < target.width; x++) {
            Channels sum = {0};
            while ((first_column + 1) * target.width <= x * source->width)
                first_column++;
            for (int64_t row = first_row; row * target.height < (y + 1) * source->height; row++) {
                Channels across = {0};
                const uint32_t *pixels = bitmap_at(source, 0, (int)row);
                for (int64_t column = first_column; column * target.width < (x + 1) * source->width; column++)
                    across += premultiplied(pixels[column]) * overlap(x, column, source->width, target.width);
                sum += across * overlap(y, row, source->height, target.height);
            }
            Point place = orientation_place(orientation, (Point){(int)x, (int)y}, upright_size);
            common_bits &= *bitmap_at(upright, place.x, place.y) = finish_pixel(sum * whole, gamma);
        }
    }
    return color_alpha(common_bits) == 255;
}
