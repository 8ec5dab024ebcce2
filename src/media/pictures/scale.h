/* Making a picture smaller by averaging areas, a row at a time, so that it is never whole in memory.
 * Colours are weighted by alpha, so edges show no fringe. Neither input nor output is premultiplied. */
#pragma once

#include "base/bitmap.h"
#include "media/pictures/orientation.h"

typedef float Channels __attribute__((vector_size(16)));

typedef struct {
    Size source, target; /* of the whole picture, as it is stored */
    Rect part;           /* of `target`: what is wanted */
    Rect needed;         /* of `source`: what that is made from */
    Orientation orientation;
    Bitmap upright;
    Channels *sums; /* for each needed column, of the rows so far */
    int next_row;   /* of `target` */
} Scaler;

/* The stored picture of size `source` is turned and scaled to `whole`. Of that, `upright` gets the part
 * whose corner is `corner`. False if there is no memory. */
bool scaler_begin(Scaler *scaler, Size source, Orientation orientation, Size whole, Point corner,
                  Bitmap upright);
/* Rows come in order, and `pixels` are those of the needed columns. Returns whether more rows are needed. */
bool scaler_add_row(Scaler *scaler, int y, const uint32_t *pixels);
void scaler_end(Scaler *scaler);

/* All three steps, for a picture that is in memory anyway. */
void scale_down(const Bitmap *source, const Bitmap *target);
