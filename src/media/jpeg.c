#include "media/jpeg.h"

#include <setjmp.h>
#include <stdlib.h>

typedef struct {
    struct jpeg_decompress_struct state;
    struct jpeg_error_mgr errors;
    jmp_buf failure;
    Bitmap bitmap;
} Decoding;

static void give_up(j_common_ptr state) {
    longjmp(((Decoding *)state)->failure, 1);
}

static void stay_silent(j_common_ptr state) {
    (void)state;
}

/* Like browsers, this takes the inks to be stored inverted, as Adobe's programs do. */
static void convert_inks(uint32_t *row, int count) {
    for (int i = 0; i < count; i++) {
        const uint8_t *ink = (const uint8_t *)&row[i];
        unsigned key = ink[3];
        row[i] = color_from_rgb(ink[0] * key / 255, ink[1] * key / 255, ink[2] * key / 255);
    }
}

static unsigned eighths_for(int wanted, unsigned whole) {
    return (unsigned)(((int64_t)wanted * 8 + whole - 1) / whole);
}

static bool read_pixels(const JpegCodec *codec, Decoding *decoding, Slice file, Size least) {
    struct jpeg_decompress_struct *state = &decoding->state;
    if (setjmp(decoding->failure))
        return false;
    codec->jpeg_CreateDecompress(state, JPEG_LIB_VERSION, sizeof *state);
    codec->jpeg_mem_src(state, (const uint8_t *)file.data, file.length);
    codec->jpeg_read_header(state, TRUE);
    state->scale_num = (unsigned)int_clamp(int_max((int)eighths_for(least.width, state->image_width),
                                                   (int)eighths_for(least.height, state->image_height)),
                                           1, 8);
    state->scale_denom = 8;
    state->out_color_space = state->num_components == 4 ? JCS_CMYK : JCS_EXT_BGRA;
    codec->jpeg_start_decompress(state);
    int width = (int)state->output_width, height = (int)state->output_height;
    decoding->bitmap =
        (Bitmap){calloc((size_t)width * (size_t)height, sizeof(uint32_t)), width, height, width};
    for (int y = 0; decoding->bitmap.pixels && y < height; y++) {
        uint32_t *row = bitmap_at(&decoding->bitmap, 0, y);
        codec->jpeg_read_scanlines(state, &(JSAMPROW){(JSAMPROW)row}, 1);
        if (state->out_color_space == JCS_CMYK)
            convert_inks(row, width);
    }
    return true;
}

Bitmap jpeg_decode(JpegCodec *codec, Slice file, Size least) {
    const char *library = JPEG_LIB_VERSION == 80 ? "libjpeg.so.8" : "libjpeg.so.62";
    if (!codec->jpeg_std_error && !library_open(library, JPEG_FUNCTIONS(LIBRARY_NAME), codec))
        return (Bitmap){0};
    Decoding decoding = {0};
    decoding.state.err = codec->jpeg_std_error(&decoding.errors);
    decoding.errors.error_exit = give_up;
    decoding.errors.output_message = stay_silent;
    bool is_read = read_pixels(codec, &decoding, file, least);
    codec->jpeg_destroy_decompress(&decoding.state);
    if (is_read)
        return decoding.bitmap;
    free(decoding.bitmap.pixels);
    return (Bitmap){0};
}
