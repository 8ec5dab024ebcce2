/* The rows of a PNG, or of one frame of an APNG, through libpng.
 *
 * An interlaced picture is seven small ones, one after another. Seven readers, each at its own, give whole
 * rows from the top without ever holding the picture. */
#pragma once

#include "helpers/pictures/file.h"
#include "helpers/pictures/profile.h"

enum { PNG_PASSES = 7 };

typedef struct {
    const PictureFile *file;
    uint64_t start; /* of the signature, since an ICO file can hold a PNG */
    /* For a frame of an APNG, its first chunk of data and its size; else zero. */
    uint64_t frame_at;
    Size frame_size;
} PngSource;

typedef struct PngReader PngReader;

typedef struct {
    Size size;
    uint32_t *row; /* the latest */
    int next_y;
    bool is_interlaced;
    PngReader *readers[PNG_PASSES];
    uint32_t *pass_row;
} PngRows;

bool png_rows_have_library(void);
/* False if it is damaged or there is no memory. It must be closed either way. */
bool png_rows_open(PngRows *rows, const PngSource *source);
void png_rows_read_profile(const PngRows *rows, Profile *profile);
/* False once there are no more. An interlaced file that is cut short gives all its rows, but coarsely. */
bool png_rows_next(PngRows *rows);
void png_rows_close(PngRows *rows);
