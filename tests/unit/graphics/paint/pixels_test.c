/* The vector loops against plain ones. */
#include "base/rounded.h"
#include "graphics/paint/damage.h"
#include "graphics/paint/pixels.h"
#include "graphics/paint/stretch.h"
#include "unit/unit.h"

enum { RUN = 23 };

static uint32_t random_pixel(void) {
    return (uint32_t)random_below(1 << 16) << 16 | (uint32_t)random_below(1 << 16);
}

static uint32_t plain_mix(uint32_t a, uint32_t b, unsigned weight) {
    uint32_t result = 0;
    for (int shift = 0; shift < 32; shift += 8)
        result |= ((a >> shift & 255) * weight + (b >> shift & 255) * (255 - weight) + 127) / 255 << shift;
    return result;
}

TEST(vector_fill_and_blends_equal_plain_ones) {
    for (int round = 0; round < 2000; round++) {
        uint32_t under[RUN], over[RUN], rows[4][RUN], color = random_pixel();
        uint8_t mask[RUN];
        int count = random_below(RUN);
        for (int i = 0; i < RUN; i++) {
            rows[0][i] = rows[1][i] = rows[2][i] = rows[3][i] = under[i] = random_pixel();
            over[i] = plain_mix(random_pixel() | COLOR_BLACK, 0, (unsigned)random_below(256));
            mask[i] = (uint8_t)random_below(256);
        }
        pixels_fill(rows[0], count, color);
        pixels_blend_color(rows[1], count, color);
        pixels_blend_mask(rows[2], mask, count, color);
        pixels_blend_over(rows[3], over, count);
        for (int i = 0; i < RUN; i++) {
            const uint32_t expected[] = {
                color, plain_mix(color | COLOR_BLACK, under[i], color >> 24),
                plain_mix(color | COLOR_BLACK, under[i], (mask[i] * (color >> 24) + 127) / 255),
                over[i] + plain_mix(0, under[i], over[i] >> 24)};
            for (int kind = 0; kind < 4; kind++)
                assert_int_equal(rows[kind][i], i < count ? expected[kind] : under[i]);
        }
    }
}

TEST(rotation_puts_each_pixel_where_a_plain_turn_does) {
    enum { WIDTH = 45, HEIGHT = 37 };
    uint32_t upright[WIDTH * HEIGHT], turned[WIDTH * HEIGHT];
    for (size_t i = 0; i < COUNT_OF(upright); i++)
        upright[i] = random_pixel();
    for (int degrees = 90; degrees < 360; degrees += 90) {
        Bitmap source = {upright, WIDTH, HEIGHT, WIDTH},
               target = degrees == 180 ? (Bitmap){turned, WIDTH, HEIGHT, WIDTH}
                                       : (Bitmap){turned, HEIGHT, WIDTH, HEIGHT};
        pixels_rotate(&target, &source, bitmap_rect(&source), degrees);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                Point to = degrees == 90    ? (Point){HEIGHT - 1 - y, x}
                           : degrees == 180 ? (Point){WIDTH - 1 - x, HEIGHT - 1 - y}
                                            : (Point){y, WIDTH - 1 - x};
                assert_int_equal(*bitmap_at(&target, to.x, to.y), *bitmap_at(&source, x, y));
            }
        }
    }
}

TEST(stretching_interpolates_between_pixel_centres) {
    uint32_t out[4];
    Stretch stretch;
    Bitmap source = {(uint32_t[]){0xFF000000, 0xFF0000C8}, 2, 1, 2};
    stretch_begin(&stretch, &source, (Size){4, 1}, 0, 4);
    stretch_row(&stretch, 0, out);
    assert_memory_equal(out, ((uint32_t[]){0xFF000000, 0xFF000032, 0xFF000096, 0xFF0000C8}), sizeof out);
}

static uint32_t plain_crossfade(uint32_t from, uint32_t to, unsigned share) {
    uint32_t result = 0;
    for (int shift = 0; shift < 32; shift += 8)
        result |= ((to >> shift & 255) * share + (from >> shift & 255) * (256 - share) + 128) / 256 << shift;
    return result;
}

static void fill_randomly(uint32_t *pixels, int count) {
    for (int i = 0; i < count; i++)
        pixels[i] = plain_mix(random_pixel() | COLOR_BLACK, 0, (unsigned)random_below(256));
}

TEST(vector_fades_equal_plain_ones) {
    for (int round = 0; round < 2000; round++) {
        uint32_t under[RUN], over[RUN], faded[RUN], crossed[RUN];
        uint8_t alpha = (uint8_t)random_below(256);
        unsigned share = pixels_share_of(alpha);
        int count = random_below(RUN);
        fill_randomly(under, RUN);
        fill_randomly(over, RUN);
        pixels_blend_faded(memcpy(faded, under, sizeof under), over, alpha, count);
        pixels_crossfade(memcpy(crossed, under, sizeof under), under, over, share, count);
        for (int i = 0; i < RUN; i++) {
            uint32_t covered = over[i] + plain_mix(0, under[i], over[i] >> 24);
            assert_int_equal(faded[i], i < count ? plain_crossfade(under[i], covered, share) : under[i]);
            assert_int_equal(crossed[i], i < count ? plain_crossfade(under[i], over[i], share) : under[i]);
        }
    }
}

static uint32_t plain_weighted_sum(const uint32_t *pixels, const uint16_t *weights, int count) {
    uint32_t result = 0;
    for (int shift = 0; shift < 32; shift += 8) {
        uint32_t sum = 128;
        for (int i = 0; i < count; i++)
            sum += (pixels[i] >> shift & 255) * weights[i];
        result |= sum / 256 << shift;
    }
    return result;
}

TEST(vector_blur_and_halving_equal_plain_ones) {
    for (int round = 0; round < 500; round++) {
        uint32_t source[2 * RUN], blurred[RUN], halved[2 * RUN];
        int side = random_below(128), count = random_between(1, RUN);
        const uint16_t weights[] = {(uint16_t)side, (uint16_t)(256 - 2 * side), (uint16_t)side};
        fill_randomly(source, 2 * RUN);
        pixels_convolve(blurred, source, 1, weights, 3, count);
        pixels_halve(&(Bitmap){memcpy(halved, source, sizeof source), count, 2, RUN});
        for (int i = 0; i < count; i++)
            assert_int_equal(blurred[i], plain_weighted_sum(source + i, weights, 3));
        for (int x = 0; x + 1 < count; x += 2) {
            const uint32_t four[] = {source[x], source[x + 1], source[RUN + x], source[RUN + x + 1]};
            assert_int_equal(halved[x / 2], plain_weighted_sum(four, (const uint16_t[]){64, 64, 64, 64}, 4));
        }
    }
}

/* In 256ths of a source pixel. */
static int plain_position(int at, int source, int target) {
    return int_clamp((2 * at + 1) * source * 128 / target - 128, 0, (source - 1) * 256);
}

static uint32_t plain_row(const Bitmap *source, int across, int y) {
    y = int_min(y, source->height - 1);
    uint32_t right = *bitmap_at(source, int_min(across / 256 + 1, source->width - 1), y);
    return plain_crossfade(*bitmap_at(source, across / 256, y), right, (unsigned)across % 256);
}

TEST(vector_resampling_equals_a_plain_one) {
    enum { WIDEST = 700 };
    for (int round = 0; round < 300; round++) {
        uint32_t pixels[3 * WIDEST], out[STRETCH_RUN];
        Bitmap source = {pixels, random_between(1, round % 4 ? WIDEST : 3), 3, WIDEST};
        Size size = {random_between(1, WIDEST), random_between(1, 9)};
        int x = random_below(size.width), count = int_min(STRETCH_RUN, size.width - x);
        Stretch stretch;
        fill_randomly(pixels, 3 * WIDEST);
        stretch_begin(&stretch, &source, size, x, count);
        for (int y = random_below(size.height); y < size.height; y++) {
            int down = plain_position(y, 3, size.height);
            stretch_row(&stretch, y, out);
            for (int i = 0; i < count; i++) {
                int across = plain_position(x + i, source.width, size.width);
                uint32_t upper = plain_row(&source, across, down / 256),
                         lower = plain_row(&source, across, down / 256 + 1);
                assert_int_equal(out[i], plain_crossfade(upper, lower, (unsigned)down % 256));
            }
        }
    }
}

TEST(a_run_of_a_rounded_shape_is_covered_as_its_pixels_are) {
    enum { SIDE = 200 };
    for (int round = 0; round < 300; round++) {
        Rounded shape = {.rect = {7, -5, random_between(8, SIDE - 20), 0}};
        shape.rect.height = random_between(8, SIDE - 20);
        for (int corner = 0; corner < 4; corner++) {
            Size *radius = &shape.radii[corner];
            radius->width = random_between(3, shape.rect.width / 2);
            radius->height = int_min(shape.rect.height / 2,
                                     int_clamp(random_below(SIDE / 2), radius->width / 2, 2 * radius->width));
        }
        int x = random_between(-10, 40), y = random_between(-10, shape.rect.height);
        uint8_t run[SIDE];
        rounded_cover_run(&shape, x, y, SIDE, run);
        for (int i = 0; i < SIDE; i++)
            assert_int_equal(run[i], (int)(rounded_coverage(&shape, x + i, y) * 255 + 0.5f));
    }
}

TEST(damage_covers_everything_added_however_much_that_is) {
    Damage damage = {0};
    Rect added[60];
    for (size_t i = 0; i < COUNT_OF(added); i++)
        damage_add(&damage, added[i] = (Rect){random_below(2000), random_below(2000), random_between(1, 40),
                                              random_between(1, 40)});
    for (size_t i = 0; i < COUNT_OF(added); i++) {
        bool is_covered = false;
        for (int k = 0; k < damage.count; k++)
            is_covered |= rect_equal(rect_intersection(damage.rects[k], added[i]), added[i]);
        assert_true(is_covered);
    }
}

TEST(dithering_keeps_the_mean_and_leaves_only_levels_of_rgb565) {
    for (unsigned level = 0; level < 256; level++) {
        int sum = 0;
        for (int y = 0; y < 4; y++) {
            uint32_t row[4];
            pixels_fill(row, 4, color_from_rgb(level, level, level));
            pixels_dither(row, 4, 0, y);
            for (int x = 0; x < 4; x++) {
                assert_int_equal(row[x] & 7, (row[x] & 255) >> 5);
                sum += (int)(row[x] & 255);
            }
        }
        assert_in_range(sum + 16, 16 * level, 16 * level + 32);
    }
}
