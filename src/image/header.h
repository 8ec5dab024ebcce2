/* A picture's size from its first bytes, so that layout never waits for a decode. */
#pragma once

#include "base/slice.h"
#include "image/orientation.h"

typedef enum {
    HEADER_FOUND,
    HEADER_NEEDS_MORE, /* the size lies further in */
    HEADER_UNKNOWN,    /* not a PNG, JPEG, GIF, WebP or BMP */
} HeaderResult;

/* The size is that of the upright picture. */
HeaderResult picture_header_read(Slice start, Size *size);
bool picture_is_jpeg(Slice start);
Orientation picture_orientation(Slice start);
