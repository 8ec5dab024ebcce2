/* A picture's size from its first bytes, so that layout never waits for a decode. */
#pragma once

#include "base/geometry.h"
#include "base/slice.h"

typedef enum {
    HEADER_FOUND,
    HEADER_NEEDS_MORE, /* the size lies further in */
    HEADER_UNKNOWN,    /* not a PNG, JPEG, GIF, WebP or BMP */
} HeaderResult;

HeaderResult picture_header_read(Slice start, Size *size);
