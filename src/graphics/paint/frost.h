/* What a pane with a backdrop-filter shows of the items behind it.
 *
 * All its filters work on a picture as small as its blur allows, which starts at the pane's corner. Beyond
 * the pane's edges they see a mirror image. If nothing behind the pane moves, that small picture is kept as a
 * layer. */
#pragma once

#include "graphics/paint/brush.h"
#include "graphics/paint/filters.h"

typedef struct {
    const Painter *painter; /* its `end` is the pane's item */
    Filtering filtering;    /* over the items behind it */
    Rect pane;
    int step; /* of the pane's pixels to one of the small picture's */
    bool may_be_kept;
    Rect prepared; /* of the small picture */
    Bitmap pixels;
} Frost;

Frost frost_over(const Painter *painter, const Item *item, Filtering filtering);
/* Of a square that there is room to prepare. */
int frost_part_side(const Frost *frost);
/* Takes from the painter's scratch arena. False if that has no room. */
bool frost_prepare(Frost *frost, Rect part);
/* A PixelSource's `fill`, which is quick inside the prepared part. */
void frost_fill(const void *frost, Rect rect, const Bitmap *out);
