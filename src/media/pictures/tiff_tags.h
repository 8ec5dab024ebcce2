/* The first directory of a TIFF file. Exif data is one too. */
#pragma once

#include "media/pictures/orientation.h"
#include "media/pictures/peek.h"

typedef struct {
    uint32_t width, height;
    Orientation orientation;
} TiffTags;

/* `start` is where the TIFF file begins. What it does not say is zero. */
TiffTags tiff_tags_read(Peek *peek, uint64_t start);
