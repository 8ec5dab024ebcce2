#include "graphics/paint/stretch.h"

#include "graphics/paint/pixels.h"

#include <string.h>

/* Where the centre of the pixel `at` lies in the source, in 256ths of its pixels. */
static int64_t position_of(int at, int source, int target) {
    int64_t position = ((2 * (int64_t)at + 1) * source * 128) / target - 128,
            last = ((int64_t)source - 1) * 256;
    return position < 0 ? 0 : position > last ? last : position;
}

void stretch_begin(Stretch *stretch, const Bitmap *source, Size size, int x, int count) {
    stretch->source = source;
    stretch->height = size.height;
    stretch->count = count;
    stretch->row_numbers[0] = stretch->row_numbers[1] = -1;
    for (int i = 0; i < (count + 3) / 4 * 4; i++) {
        int64_t position = position_of(x + i, source->width, size.width);
        /* The last column is all the way from the one before it. */
        int64_t column = int_min((int)(position / 256), source->width - 2);
        stretch->columns[i] = (uint32_t)column;
        stretch->shares[i] = (uint32_t)(position - column * 256);
    }
}

static const uint32_t *row_across(Stretch *stretch, int number) {
    uint32_t *row = stretch->rows[number % 2];
    const uint32_t *source = bitmap_at(stretch->source, 0, number);
    if (stretch->row_numbers[number % 2] == number)
        return row;
    stretch->row_numbers[number % 2] = number;
    if (stretch->source->width == 1)
        pixels_fill(row, stretch->count, *source);
    else
        pixels_gather(row, source, stretch->columns, stretch->shares, (stretch->count + 3) / 4 * 4);
    return row;
}

void stretch_row(Stretch *stretch, int y, uint32_t *out) {
    int64_t position = position_of(y, stretch->source->height, stretch->height);
    int upper = (int)(position / 256);
    unsigned share = (unsigned)(position % 256);
    if (share)
        pixels_crossfade(out, row_across(stretch, upper), row_across(stretch, upper + 1), share,
                         stretch->count);
    else
        memcpy(out, row_across(stretch, upper), (size_t)stretch->count * sizeof *out);
}
