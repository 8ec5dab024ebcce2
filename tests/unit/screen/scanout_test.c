#include "screen/scanout.h"
#include "unit/unit.h"
#include <string.h>

enum { WIDTH = 23, HEIGHT = 5, UNTOUCHED = 0xA5 };

static uint32_t packed(Color color, const uint32_t masks[3]) {
    uint32_t pixel = 0;
    for (int i = 0; i < 3; i++)
        pixel |= (color >> (16 - 8 * i) & 255) >> (8 - __builtin_popcount(masks[i]))
                                                      << __builtin_ctz(masks[i]);
    return pixel;
}

TEST(scanout_writes_just_the_rectangle_in_any_format_and_stride) {
    static const struct {
        int bits;
        uint32_t masks[3];
    } formats[] = {{16, {0xF800, 0x7E0, 0x1F}},    {16, {0x1F, 0x7E0, 0xF800}},
                   {16, {0x7C00, 0x3E0, 0x1F}},    {24, {0xFF0000, 0xFF00, 0xFF}},
                   {32, {0xFF0000, 0xFF00, 0xFF}}, {32, {0xFF, 0xFF00, 0xFF0000}}};
    uint32_t pixels[HEIGHT * WIDTH];
    const Bitmap source = {pixels, WIDTH, HEIGHT, WIDTH};
    for (int round = 0; round < 600; round++) {
        const uint32_t *masks = formats[round % 6].masks;
        int bytes = formats[round % 6].bits / 8, stride = WIDTH * bytes + random_below(9);
        uint8_t memory[HEIGHT * (WIDTH * 4 + 8)];
        memset(memory, UNTOUCHED, sizeof memory);
        for (size_t i = 0; i < COUNT_OF(pixels); i++)
            pixels[i] = COLOR_BLACK | (uint32_t)random_below(1 << 24);
        Rect rect = {random_between(-3, WIDTH), random_between(-2, HEIGHT), random_below(30),
                     random_below(8)};
        SDL_Surface *scanout = scanout_wrap(memory, (Size){WIDTH, HEIGHT}, stride, bytes * 8, masks);
        assert_non_null(scanout);
        scanout_copy(scanout, &source, rect);
        SDL_FreeSurface(scanout);
        for (int at = 0; at < (int)sizeof memory; at++) {
            Point point = {at % stride / bytes, at / stride};
            int shift = at % stride % bytes * 8;
            uint8_t used = (uint8_t)((masks[0] | masks[1] | masks[2]) >> shift);
            if (rect_contains(rect_intersection(rect, bitmap_rect(&source)), point))
                assert_int_equal(memory[at] & used,
                                 packed(*bitmap_at(&source, point.x, point.y), masks) >> shift & 255);
            else
                assert_int_equal(memory[at], UNTOUCHED);
        }
    }
}
