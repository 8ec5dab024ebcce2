/* A picture's size from its first bytes, so that layout never waits for a decode. */
#pragma once

#include "base/measure.h"
#include "media/pictures/header_result.h"
#include "media/pictures/orientation.h"
#include "media/pictures/peek.h"

typedef enum {
    FORMAT_NONE,
    FORMAT_PNG,
    FORMAT_JPEG,
    FORMAT_GIF,
    FORMAT_WEBP,
    FORMAT_BMP,
    FORMAT_TIFF,
    FORMAT_HEIF,
    FORMAT_ICO,
    FORMAT_SVG,
} PictureFormat;

typedef struct {
    PictureFormat format;
    NaturalSize size; /* of the upright picture */
    Orientation orientation;
    Span icon; /* the largest picture of an ICO file */

} PictureHeader;

HeaderResult picture_header_read(Peek *peek, PictureHeader *header);
/* NULL, or why a picture with this header cannot be shown. */
const char *picture_header_fault(const PictureHeader *header);
