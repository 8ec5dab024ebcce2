#include "media/pictures/scale.h"
#include "unit/unit.h"

TEST(scaling_down_averages_areas_and_ignores_invisible_colour) {
    uint32_t out[2];
    scale_down(&(Bitmap){(uint32_t[]){0xFF00005A, 0xFF000000, 0xFF0000B4}, 3, 1, 3}, &(Bitmap){out, 2, 1, 2});
    assert_memory_equal(out, ((uint32_t[]){0xFF00003C, 0xFF000078}), sizeof out);
    scale_down(&(Bitmap){(uint32_t[]){0xFEFF0000, 0x0000FF00}, 2, 1, 2}, &(Bitmap){out, 1, 1, 1});
    assert_int_equal(out[0], 0x7FFF0000);
}

enum { SIDE = 24 };

static void scale_part(const Bitmap *source, Orientation orientation, Size whole, Rect part, Bitmap out) {
    Scaler scaler;
    out.width = part.width;
    out.height = part.height;
    assert_true(scaler_begin(&scaler, (Size){source->width, source->height}, orientation, whole,
                             (Point){part.x, part.y}, out));
    int y = scaler.needed.y;
    while (scaler_add_row(&scaler, y, bitmap_at(source, scaler.needed.x, y)))
        y++;
    assert_int_equal(y + 1, rect_bottom(scaler.needed));
    scaler_end(&scaler);
}

TEST(any_part_of_a_scaled_and_turned_picture_is_as_in_the_whole) {
    uint32_t pixels[SIDE * SIDE], all[SIDE * SIDE], some[SIDE * SIDE];
    for (int round = 0; round < 2000; round++) {
        Bitmap source = {pixels, random_between(1, SIDE), random_between(1, SIDE), SIDE};
        for (size_t i = 0; i < COUNT_OF(pixels); i++)
            pixels[i] = (uint32_t)random_below(1 << 16) << 16 | (uint32_t)random_below(1 << 16);
        Orientation orientation = {random_below(2), random_below(2), random_below(2)};
        Size whole = {random_between(1, SIDE), random_between(1, SIDE)};
        Point corner = {random_below(whole.width), random_below(whole.height)};
        Rect part = {corner.x, corner.y, random_between(1, whole.width - corner.x),
                     random_between(1, whole.height - corner.y)};
        scale_part(&source, orientation, whole, (Rect){0, 0, whole.width, whole.height},
                   (Bitmap){all, .stride = SIDE});
        scale_part(&source, orientation, whole, part, (Bitmap){some, .stride = SIDE});
        for (int y = 0; y < part.height; y++)
            assert_memory_equal(some + y * SIDE, all + (part.y + y) * SIDE + part.x,
                                part.width * sizeof *some);
    }
}
