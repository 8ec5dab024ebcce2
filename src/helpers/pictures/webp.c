#include "helpers/pictures/webp.h"

#include "base/library.h"

#include <stdlib.h>
#include <webp/demux.h>

/* clang-format off */
#define WEBP_FUNCTIONS(X) \
    X(WebPInitDecoderConfigInternal) X(WebPIDecode) X(WebPIUpdate) X(WebPIDecGetRGB) X(WebPIDelete) X(WebPFreeDecBuffer)
#define DEMUX_FUNCTIONS(X) \
    X(WebPAnimDecoderOptionsInitInternal) X(WebPAnimDecoderNewInternal) X(WebPAnimDecoderGetInfo) \
    X(WebPAnimDecoderGetNext) X(WebPAnimDecoderDelete)
/* clang-format on */

static struct { WEBP_FUNCTIONS(LIBRARY_POINTER) } webp;

static struct { DEMUX_FUNCTIONS(LIBRARY_POINTER) } demux;

enum { FIRST_CHUNK = 12, HEAD_BYTES = 8 };

/* What the file's chunks say, as far as they are whole. */
typedef struct {
    Slice icc;
    bool is_animated;
    size_t whole_length;
} Chunks;

static Chunks read_chunks(Slice bytes) {
    Peek peek;
    peek_into_memory(&peek, bytes);
    Chunks chunks = {.whole_length = FIRST_CHUNK};
    for (size_t at = FIRST_CHUNK; peek_has(&peek, at + HEAD_BYTES); at = chunks.whole_length) {
        uint32_t length = peek_little(&peek, at + 4, 4);
        if ((uint64_t)length + length % 2 > bytes.length - at - HEAD_BYTES)
            break;
        if (peek_is(&peek, at, SLICE("ICCP")))
            chunks.icc = (Slice){bytes.data + at + HEAD_BYTES, length};
        chunks.is_animated |= peek_is(&peek, at, SLICE("ANIM"));
        chunks.whole_length = at + HEAD_BYTES + length + length % 2;
    }
    return chunks;
}

static void add_frames(WebPAnimDecoder *decoder, Output *output) {
    WebPAnimInfo info;
    demux.WebPAnimDecoderGetInfo(decoder, &info);
    output->expected_frames = (int)info.frame_count;
    output->reply.plays = (int)info.loop_count;
    Bitmap frame = {NULL, (int)info.canvas_width, (int)info.canvas_height, (int)info.canvas_width};
    uint8_t *pixels;
    for (int start = 0, end; demux.WebPAnimDecoderGetNext(decoder, &pixels, &end); start = end) {
        frame.pixels = (void *)pixels;
        if (!output_add_frame(output, &frame, end - start))
            return;
    }
}

/* libwebp refuses an animation that is cut short, so it gets a copy that ends after the last whole frame. */
static DecodeFault decode_animation(Slice bytes, size_t whole_length, Output *output) {
    if (!demux.WebPAnimDecoderDelete &&
        !library_open("libwebpdemux.so.2", DEMUX_FUNCTIONS(LIBRARY_NAME), &demux))
        return DECODE_LACKS_WEBP_DEMUX;
    uint8_t *copy = malloc(whole_length);
    if (!copy)
        return DECODE_NO_MEMORY;
    memcpy(copy, bytes.data, whole_length);
    for (int i = 0; i < 4; i++)
        copy[4 + i] = (uint8_t)((whole_length - HEAD_BYTES) >> 8 * i);
    WebPAnimDecoderOptions options;
    demux.WebPAnimDecoderOptionsInitInternal(&options, WEBP_DEMUX_ABI_VERSION);
    options.color_mode = MODE_BGRA;
    WebPAnimDecoder *decoder =
        demux.WebPAnimDecoderNewInternal(&(WebPData){copy, whole_length}, &options, WEBP_DEMUX_ABI_VERSION);
    if (decoder)
        add_frames(decoder, output);
    demux.WebPAnimDecoderDelete(decoder);
    free(copy);
    return DECODE_OK;
}

static int rescaled(int position, int from, int to) {
    return (int)(((int64_t)position * to + from / 2) / from);
}

/* Asks for `needed` of the picture at the size `scaled`. A crop can start only at even pixels. */
static Rect choose_part(WebPDecoderOptions *options, Size stored, Size scaled, Rect needed) {
    options->use_cropping = true;
    options->use_scaling = stored.width != scaled.width || stored.height != scaled.height;
    if (!options->use_scaling)
        needed = rect_from_edges(needed.x & ~1, needed.y & ~1, rect_right(needed), rect_bottom(needed));
    options->crop_left = rescaled(needed.x, scaled.width, stored.width) & ~1;
    options->crop_top = rescaled(needed.y, scaled.height, stored.height) & ~1;
    options->crop_width = rescaled(rect_right(needed), scaled.width, stored.width) - options->crop_left;
    options->crop_height = rescaled(rect_bottom(needed), scaled.height, stored.height) - options->crop_top;
    options->scaled_width = needed.width;
    options->scaled_height = needed.height;
    return needed;
}

static void decode_still(Slice bytes, Size stored, Output *output) {
    WebPDecoderConfig config;
    Size scaled = output_stored_size(output);
    if (!webp.WebPInitDecoderConfigInternal(&config, WEBP_DECODER_ABI_VERSION) ||
        !output_begin_frame(output, scaled))
        return;
    config.output.colorspace = MODE_BGRA;
    Rect given = choose_part(&config.options, stored, scaled, output_needed(output));
    WebPIDecoder *decoder = webp.WebPIDecode(NULL, 0, &config);
    webp.WebPIUpdate(decoder, (const uint8_t *)bytes.data, bytes.length);
    int rows = 0, stride = 0;
    const uint8_t *pixels = webp.WebPIDecGetRGB(decoder, &rows, NULL, NULL, &stride);
    for (int y = 0; pixels && y < rows; y++)
        output_add_row(output, given.x, given.y + y, (const void *)(pixels + (ptrdiff_t)y * stride));
    webp.WebPIDelete(decoder);
    webp.WebPFreeDecBuffer(&config.output);
    output_end_frame(output, 0);
}

DecodeFault webp_decode(const PictureFile *file, Output *output) {
    if (!webp.WebPIDecode && !library_open("libwebp.so.7", WEBP_FUNCTIONS(LIBRARY_NAME), &webp))
        return DECODE_LACKS_WEBP;
    Slice bytes = picture_file_map(file, file->size);
    Chunks chunks = read_chunks(bytes);
    NaturalSize upright = file->header.size;
    DecodeFault fault = DECODE_OK;
    profile_from_icc(&output->profile, chunks.icc);
    if (chunks.is_animated)
        fault = decode_animation(bytes, chunks.whole_length, output);
    else
        decode_still(bytes, orientation_size(output->orientation, (Size){upright.width, upright.height}),
                     output);
    picture_file_unmap(bytes);
    return fault;
}
