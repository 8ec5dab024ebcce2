#include "helpers/pictures/jpeg.h"

#include "base/library.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <jerror.h>
#include <jpeglib.h>

/* clang-format off */
#define JPEG_FUNCTIONS(X) \
    X(jpeg_std_error) X(jpeg_CreateDecompress) X(jpeg_stdio_src) X(jpeg_save_markers) X(jpeg_read_header) \
    X(jpeg_read_icc_profile) X(jpeg_has_multiple_scans) X(jpeg_start_decompress) X(jpeg_consume_input) \
    X(jpeg_start_output) X(jpeg_crop_scanline) X(jpeg_skip_scanlines) X(jpeg_read_scanlines) X(jpeg_destroy_decompress)
/* clang-format on */

static struct { JPEG_FUNCTIONS(LIBRARY_POINTER) } jpeg;

typedef struct {
    struct jpeg_decompress_struct state; /* first, so that libjpeg's pointer to it leads to the rest */
    struct jpeg_error_mgr errors;
    jmp_buf failure;
    bool has_ended; /* the file has, before the picture */
    uint32_t *row;
} Decoding;

static void give_up(j_common_ptr state) {
    longjmp(((Decoding *)state)->failure, 1);
}

static void note_message(j_common_ptr state, int level) {
    (void)level;
    ((Decoding *)state)->has_ended |= state->err->msg_code == JWRN_JPEG_EOF;
}

static void read_profile(struct jpeg_decompress_struct *state, Profile *profile) {
    JOCTET *icc = NULL;
    unsigned length = 0;
    jpeg.jpeg_read_icc_profile(state, &icc, &length);
    if (state->out_color_space == JCS_CMYK)
        profile_from_ink_icc(profile, (Slice){(char *)icc, length});
    else
        profile_from_icc(profile, (Slice){(char *)icc, length});
    free(icc);
}

static int eighths_for(int wanted, unsigned whole) {
    return (int)(((int64_t)wanted * 8 + whole - 1) / whole);
}

static bool start(Decoding *decoding, FILE *file, Output *output) {
    struct jpeg_decompress_struct *state = &decoding->state;
    if (setjmp(decoding->failure))
        return false;
    jpeg.jpeg_CreateDecompress(state, JPEG_LIB_VERSION, sizeof *state);
    jpeg.jpeg_stdio_src(state, file);
    jpeg.jpeg_save_markers(state, JPEG_APP0 + 2, UINT16_MAX);
    jpeg.jpeg_read_header(state, TRUE);
    Size wanted = output_stored_size(output);
    int eighths = int_max(eighths_for(wanted.width, state->image_width),
                          eighths_for(wanted.height, state->image_height));
    state->scale_num = (unsigned)int_clamp(eighths, 1, 8);
    state->scale_denom = 8;
    state->out_color_space = state->num_components == 4 ? JCS_CMYK : JCS_EXT_BGRA;
    state->buffered_image = jpeg.jpeg_has_multiple_scans(state);
    read_profile(state, &output->profile);
    jpeg.jpeg_start_decompress(state);
    return true;
}

/* Takes all the scans that there are. False if the file ends or is damaged between two. */
static bool take_scans(Decoding *decoding) {
    if (setjmp(decoding->failure))
        return false;
    while (jpeg.jpeg_consume_input(&decoding->state) != JPEG_REACHED_EOI)
        continue;
    return true;
}

/* Returns the first column that rows will then have. Cropping spoils the colours at the edges a little. */
static int skip_to(struct jpeg_decompress_struct *state, Rect needed) {
    enum { MARGIN = 4 };
    JDIMENSION x = (JDIMENSION)int_max(0, needed.x - MARGIN);
    JDIMENSION width = (JDIMENSION)int_min((int)state->output_width, rect_right(needed) + MARGIN) - x;
    if (state->buffered_image)
        return 0;
    jpeg.jpeg_crop_scanline(state, &x, &width);
    if (needed.y)
        jpeg.jpeg_skip_scanlines(state, (JDIMENSION)needed.y);
    return (int)x;
}

static void read_rows(Decoding *decoding, Output *output) {
    struct jpeg_decompress_struct *state = &decoding->state;
    if (setjmp(decoding->failure))
        return;
    if (state->buffered_image)
        jpeg.jpeg_start_output(state, state->input_scan_number);
    int x = skip_to(state, output_needed(output));
    for (bool wants_more = true; wants_more;) {
        int y = (int)state->output_scanline;
        jpeg.jpeg_read_scanlines(state, &(JSAMPROW){(JSAMPROW)decoding->row}, 1);
        /* libjpeg would make the rest grey. A file that lacks only its end marker has every row, though. */
        if (decoding->has_ended && !state->buffered_image && state->input_iMCU_row < state->total_iMCU_rows)
            return;
        if (state->out_color_space == JCS_CMYK)
            profile_convert_inks(&output->profile, decoding->row, state->output_width);
        wants_more = output_add_row(output, x, y, decoding->row);
    }
}

static void decode(Decoding *decoding, FILE *file, Output *output) {
    struct jpeg_decompress_struct *state = &decoding->state;
    if (!start(decoding, file, output))
        return;
    if (state->buffered_image && !take_scans(decoding)) {
        state->unread_marker = JPEG_EOI;
        take_scans(decoding);
    }
    decoding->row = calloc(state->output_width, sizeof *decoding->row);
    if (!decoding->row ||
        !output_begin_frame(output, (Size){(int)state->output_width, (int)state->output_height}))
        return;
    read_rows(decoding, output);
    output_end_frame(output, 0);
}

DecodeFault jpeg_decode(const PictureFile *file, Output *output) {
    const char *library = JPEG_LIB_VERSION == 80 ? "libjpeg.so.8" : "libjpeg.so.62";
    if (!jpeg.jpeg_std_error && !library_open(library, JPEG_FUNCTIONS(LIBRARY_NAME), &jpeg))
        return DECODE_LACKS_JPEG;
    FILE *stream = fdopen(dup(file->descriptor), "r");
    if (!stream)
        return DECODE_NO_MEMORY;
    Decoding decoding = {0};
    decoding.state.err = jpeg.jpeg_std_error(&decoding.errors);
    decoding.errors.error_exit = give_up;
    decoding.errors.emit_message = note_message;
    decode(&decoding, stream, output);
    int last = decoding.errors.msg_code;
    jpeg.jpeg_destroy_decompress(&decoding.state);
    free(decoding.row);
    fclose(stream);
    return last == JERR_BAD_PRECISION || last == JERR_SOF_UNSUPPORTED ? DECODE_UNKNOWN_KIND : DECODE_OK;
}
