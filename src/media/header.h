/* A picture's size from its first bytes, so that layout never waits for a decode. */
#pragma once

#include "base/measure.h"
#include "media/header_result.h"
#include "media/orientation.h"

typedef enum {
    FORMAT_NONE,
    FORMAT_PNG,
    FORMAT_JPEG,
    FORMAT_GIF,
    FORMAT_WEBP,
    FORMAT_BMP,
    FORMAT_SVG
} PictureFormat;

typedef struct {
    PictureFormat format;
    NaturalSize size; /* of the upright picture */
    Orientation orientation;
} PictureHeader;

HeaderResult picture_header_read(Slice start, PictureHeader *header);
/* NULL, or why a picture with this header cannot be shown. */
const char *picture_header_fault(const PictureHeader *header);
