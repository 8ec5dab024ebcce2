/* What Placard asks of the helper for pictures, and what that replies. Its output holds, for each frame, the
 * delay in milliseconds and then the pixels, premultiplied and upright. */
#pragma once

#include "base/geometry.h"
#include "media/jobs/protocol.h"

#include <math.h>
#include <stddef.h>

typedef enum {
    DECODE_OK,
    DECODE_DAMAGED,
    DECODE_UNKNOWN_KIND,
    DECODE_NO_MEMORY,
    DECODE_TOO_SLOW,
    DECODE_CRASHED,
    DECODE_CROWDED_OUT,
    DECODE_LACKS_HELPER,
    DECODE_LACKS_PNG,
    DECODE_LACKS_JPEG,
    DECODE_LACKS_GIF,
    DECODE_LACKS_WEBP,
    DECODE_LACKS_WEBP_DEMUX,
    DECODE_LACKS_TIFF,
    DECODE_LACKS_HEIF,
    DECODE_LACKS_HEIF_PLUGIN,
    DECODE_LACKS_SDL_IMAGE,
    DECODE_LACKS_RSVG,
    DECODE_LACKS_LCMS,
    DECODE_FAULT_COUNT,
} DecodeFault;

typedef struct {
    Size whole;           /* what the picture is scaled to */
    Rect part;            /* of that; for anything less than all of it, an animation gives one frame */
    uint32_t most_pixels; /* of all frames together; an animation is made smaller to fit */
    float zoom;           /* of a drawing that does not scale by itself */
    uint8_t gamma[256];
} DecodeRequest;

typedef struct {
    uint32_t fault; /* a DecodeFault; unless that is DECODE_OK, the rest is zero */
    Size size;
    int32_t frames;
    int32_t plays; /* 0 is for ever */
    uint32_t is_opaque;
    Color ground; /* one that it needs behind it to be seen on black; or 0 */
} DecodeReply;

_Static_assert(sizeof(DecodeRequest) <= HELPER_BODY_BYTES, "it must fit a request's body");

static inline size_t frame_words(Size size) {
    return 1 + (size_t)size.width * (size_t)size.height;
}

/* `size` made smaller, in proportion, until it has at most so many pixels. */
static inline Size size_within(Size size, size_t most_pixels) {
    double factor = sqrt((double)most_pixels / ((double)size.width * size.height));
    if (factor >= 1)
        return size;
    return (Size){int_max(1, (int)(size.width * factor)), int_max(1, (int)(size.height * factor))};
}
