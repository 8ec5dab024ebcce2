/* A bitmap at another size, interpolated. It is made in narrow runs from the top down, since all the rows of
 * one share their columns, and neighbouring rows their source. */
#pragma once

#include "base/bitmap.h"

enum { STRETCH_RUN = 256 };

typedef struct {
    const Bitmap *source;
    int height, count;
    uint32_t columns[STRETCH_RUN], shares[STRETCH_RUN];
    /* The last even and the last odd row of the source, stretched across. */
    uint32_t rows[2][STRETCH_RUN];
    int row_numbers[2];
} Stretch;

/* For `count` columns from `x` on, of the source stretched to `size`. */
void stretch_begin(Stretch *stretch, const Bitmap *source, Size size, int x, int count);
void stretch_row(Stretch *stretch, int y, uint32_t *out);
