/* A picture's file into premultiplied pixels, upright and no larger than wanted. Any thread may do it. */
#pragma once

#include "media/codecs.h"

/* One block without pointers, so that it can be copied into a cache. */
typedef struct {
    Size size;
    int frames; /* 0 if the file is damaged */
    int plays;  /* 0 is for ever */
    uint32_t is_opaque;
    uint32_t words[]; /* for each frame, its delay in milliseconds and then its pixels */
} Decoded;

static inline size_t decoded_frame_words(const Decoded *decoded) {
    return 1 + (size_t)decoded->size.width * (size_t)decoded->size.height;
}
static inline size_t decoded_bytes(const Decoded *decoded) {
    return sizeof *decoded + (size_t)decoded->frames * decoded_frame_words(decoded) * sizeof(uint32_t);
}

typedef struct {
    Size size;
    size_t most_pixels; /* of all frames together; an animation is made smaller to fit */
    uint8_t gamma[256];
} DecodeOptions;

/* The caller frees it. NULL only when there is no memory. */
Decoded *decode_picture(Codecs *codecs, Slice file, const DecodeOptions *options);
/* `size` made smaller, in proportion, until it has at most so many pixels. */
Size decode_size_within(Size size, size_t most_pixels);
