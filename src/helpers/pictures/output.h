/* Where a decoder puts its rows. They are scaled and turned as they come, and each frame is then given its
 * true colours. Pixels come in as 0xAARRGGBB, not premultiplied. */
#pragma once

#include "helpers/pictures/file.h"
#include "helpers/pictures/profile.h"
#include "media/pictures/picture_protocol.h"
#include "media/pictures/scale.h"

typedef struct {
    DecodeRequest request;
    uint32_t *words;
    /* A decoder may set these before its first frame. */
    Orientation orientation;
    Profile profile;
    int expected_frames;

    DecodeReply reply;
    Scaler scaler;
    bool has_rows; /* in the frame that is under way */
} Output;

/* The size that the whole picture is wanted at, before it is turned. */
static inline Size output_stored_size(const Output *output) {
    return orientation_size(output->orientation, output->request.whole);
}

/* `source` is the size that the decoder gives, before it is turned. False if there is no memory. */
bool output_begin_frame(Output *output, Size source);
/* The part of `source` that is needed. */
static inline Rect output_needed(const Output *output) {
    return output->scaler.needed;
}
/* Rows come in order, and those above the needed ones may be left out. `pixels` start at the column `x`,
 * which is no further than the first needed one. Returns whether more rows are needed. */
bool output_add_row(Output *output, int x, int y, const uint32_t *pixels);
/* Rows that never came stay transparent. `delay` is in milliseconds. Returns whether another frame is wanted.
 */
bool output_end_frame(Output *output, int delay);
/* All three steps. */
bool output_add_frame(Output *output, const Bitmap *frame, int delay);

/* For a library that gives premultiplied pixels. */
void output_unpremultiply(uint32_t *pixels, size_t count);
/* For one that gives 0xAABBGGRR. */
void output_swap_red_and_blue(uint32_t *pixels, size_t count);
