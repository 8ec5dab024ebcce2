/* JPEG straight through libjpeg, which can skip the detail that a screen would not show. */
#pragma once

#include "base/bitmap.h"
#include "base/library.h"
#include "base/slice.h"

#include <stdio.h>

#include <jpeglib.h>

/* clang-format off */
#define JPEG_FUNCTIONS(X) \
    X(jpeg_std_error) X(jpeg_CreateDecompress) X(jpeg_mem_src) X(jpeg_read_header) X(jpeg_start_decompress) \
    X(jpeg_read_scanlines) X(jpeg_destroy_decompress)
/* clang-format on */

typedef struct {
    JPEG_FUNCTIONS(LIBRARY_POINTER)
} JpegCodec;

/* At the fewest eighths of its size that are no smaller than `least`. The caller frees the pixels, which are
 * NULL on failure. A file that was cut short gives what it has. */
Bitmap jpeg_decode(JpegCodec *codec, Slice file, Size least);
