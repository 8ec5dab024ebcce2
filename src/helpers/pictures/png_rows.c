#include "helpers/pictures/png_rows.h"

#include "base/library.h"

#include <math.h>
#include <png.h>
#include <setjmp.h>
#include <stdlib.h>

/* clang-format off */
#define PNG_FUNCTIONS(X) \
    X(png_create_read_struct) X(png_create_info_struct) X(png_destroy_read_struct) X(png_set_read_fn) \
    X(png_get_io_ptr) X(png_get_io_state) X(png_get_error_ptr) X(png_set_crc_action) X(png_set_option) \
    X(png_set_keep_unknown_chunks) X(png_read_info) X(png_get_IHDR) X(png_set_expand) X(png_set_strip_16) \
    X(png_set_gray_to_rgb) X(png_set_bgr) X(png_set_add_alpha) X(png_read_update_info) X(png_read_row) \
    X(png_get_iCCP) X(png_get_valid) X(png_get_gAMA) X(png_get_cHRM) X(png_get_uint_32) X(png_save_uint_32)
/* clang-format on */

static struct { PNG_FUNCTIONS(LIBRARY_POINTER) } png;

enum { HEAD_BYTES = 8, CHECKSUM_BYTES = 4, SEQUENCE_BYTES = 4, SIZE_AT = 16 };

struct PngReader {
    png_structp state;
    png_infop info;
    jmp_buf failure;
    bool has_failed, has_reached_data;
    PngSource source;
    Stream stream;
};

bool png_rows_have_library(void) {
    return png.png_read_row || library_open("libpng16.so.16", PNG_FUNCTIONS(LIBRARY_NAME), &png);
}

static void give_up(png_structp state, const char *message) {
    (void)message;
    longjmp(((PngReader *)png.png_get_error_ptr(state))->failure, 1);
}

static void stay_silent(png_structp state, const char *message) {
    (void)state;
    (void)message;
}

static void read_or_fail(PngReader *reader, uint8_t *out, size_t count) {
    if (stream_read(&reader->stream, out, count) < count)
        give_up(reader->state, "");
}

static bool is_chunk(const uint8_t *head, const char *type) {
    return !memcmp(head + 4, type, 4);
}

/* libpng is shown a plain PNG: it sees no chunk of an animation, and a frame's data as if it were the
 * picture's. A chunk that is cut short gets the length that it has, or libpng would use none of it. */
static void read_chunk_head(PngReader *reader, uint8_t *head) {
    Stream *stream = &reader->stream;
    for (read_or_fail(reader, head, HEAD_BYTES);
         !reader->has_reached_data && (is_chunk(head, "acTL") || is_chunk(head, "fcTL"));
         read_or_fail(reader, head, HEAD_BYTES))
        stream->at += (uint64_t)(png.png_get_uint_32)(head) + CHECKSUM_BYTES;
    if (is_chunk(head, "IDAT") && !reader->has_reached_data && reader->source.frame_at) {
        /* Only once, whatever is found there. */
        reader->has_reached_data = true;
        stream->at = reader->source.frame_at;
        read_or_fail(reader, head, HEAD_BYTES);
    }
    uint64_t length = (png.png_get_uint_32)(head);
    if (is_chunk(head, "fdAT") && reader->source.frame_at && length >= SEQUENCE_BYTES) {
        memcpy(head + 4, (const char[]){'I', 'D', 'A', 'T'}, 4);
        stream->at += SEQUENCE_BYTES;
        length -= SEQUENCE_BYTES;
    }
    reader->has_reached_data |= is_chunk(head, "IDAT");
    if (stream->at <= stream->file->size && length > stream->file->size - stream->at)
        length = stream->file->size - stream->at;
    png.png_save_uint_32(head, (png_uint_32)length);
}

static void read_bytes(png_structp state, png_bytep out, size_t count) {
    PngReader *reader = png.png_get_io_ptr(state);
    bool is_size = reader->stream.at == reader->source.start + SIZE_AT && count >= 8;
    if (png.png_get_io_state(state) & PNG_IO_CHUNK_HDR && count == HEAD_BYTES)
        read_chunk_head(reader, out);
    else
        read_or_fail(reader, out, count);
    if (is_size && reader->source.frame_at) {
        png.png_save_uint_32(out, (png_uint_32)reader->source.frame_size.width);
        png.png_save_uint_32(out + 4, (png_uint_32)reader->source.frame_size.height);
    }
}

static bool start_reading(PngReader *reader) {
    if (setjmp(reader->failure))
        return false;
    png_structp state = reader->state =
        png.png_create_read_struct(PNG_LIBPNG_VER_STRING, reader, give_up, stay_silent);
    if (!state || !(reader->info = png.png_create_info_struct(state)))
        return false;
    png.png_set_read_fn(state, reader, read_bytes);
    png.png_set_option(state, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
    png.png_set_keep_unknown_chunks(state, PNG_HANDLE_CHUNK_NEVER, (png_const_bytep) "tEXt\0zTXt\0iTXt", 3);
    if (reader->source.frame_at)
        png.png_set_crc_action(state, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);
    png.png_read_info(state, reader->info);
    png.png_set_expand(state);
    png.png_set_strip_16(state);
    png.png_set_gray_to_rgb(state);
    png.png_set_bgr(state);
    png.png_set_add_alpha(state, 255, PNG_FILLER_AFTER);
    png.png_read_update_info(state, reader->info);
    return true;
}

static PngReader *open_reader(const PngSource *source) {
    PngReader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return NULL;
    reader->source = *source;
    reader->stream.file = source->file;
    reader->stream.at = source->start;
    reader->has_failed = !start_reading(reader);
    return reader;
}

/* With NULL, the row is passed over. */
static bool read_row(PngReader *reader, uint32_t *row) {
    if (reader->has_failed)
        return false;
    if (setjmp(reader->failure))
        reader->has_failed = true;
    else
        png.png_read_row(reader->state, (png_bytep)row, NULL);
    return !reader->has_failed;
}

static int rows_in_pass(Size size, int pass) {
    return PNG_PASS_COLS(size.width, pass) ? PNG_PASS_ROWS(size.height, pass) : 0;
}

static bool open_later_passes(PngRows *rows, const PngSource *source) {
    int earlier_rows = 0;
    for (int pass = 1; pass < PNG_PASSES; pass++) {
        earlier_rows += rows_in_pass(rows->size, pass - 1);
        rows->readers[pass] = open_reader(source);
        if (!rows->readers[pass])
            return false;
        for (int skipped = 0; skipped < earlier_rows && read_row(rows->readers[pass], NULL);)
            skipped++;
    }
    return true;
}

bool png_rows_open(PngRows *rows, const PngSource *source) {
    *rows = (PngRows){.readers = {open_reader(source)}};
    const PngReader *first = rows->readers[0];
    if (!first || first->has_failed)
        return false;
    png_uint_32 width, height;
    int interlace;
    png.png_get_IHDR(first->state, first->info, &width, &height, &(int){0}, &(int){0}, &interlace, NULL,
                     NULL);
    rows->size = (Size){(int)width, (int)height};
    rows->is_interlaced = interlace != PNG_INTERLACE_NONE;
    rows->row = calloc(width, 2 * sizeof *rows->row);
    if (!rows->row)
        return false;
    rows->pass_row = rows->row + width;
    return !rows->is_interlaced || open_later_passes(rows, source);
}

void png_rows_close(PngRows *rows) {
    for (int pass = 0; pass < PNG_PASSES && rows->readers[pass]; pass++) {
        png.png_destroy_read_struct(&rows->readers[pass]->state, &rows->readers[pass]->info, NULL);
        free(rows->readers[pass]);
    }
    free(rows->row);
}

/* Each pixel also fills the gap that later passes are to fill, in case those never come. */
static bool add_pass(PngRows *rows, int pass) {
    static const int widths[PNG_PASSES] = {8, 4, 4, 2, 2, 1, 1};
    if (!rows_in_pass(rows->size, pass) || !PNG_ROW_IN_INTERLACE_PASS(rows->next_y, pass))
        return true;
    if (!read_row(rows->readers[pass], rows->pass_row))
        return false;
    const uint32_t *pixel = rows->pass_row;
    for (int x = PNG_PASS_START_COL(pass); x < rows->size.width; x += PNG_PASS_COL_OFFSET(pass), pixel++)
        for (int filled = x; filled < int_min(rows->size.width, x + widths[pass]); filled++)
            rows->row[filled] = *pixel;
    return true;
}

bool png_rows_next(PngRows *rows) {
    if (rows->next_y == rows->size.height)
        return false;
    bool has_row = rows->is_interlaced ? add_pass(rows, 0) : read_row(rows->readers[0], rows->row);
    for (int pass = 1; rows->is_interlaced && pass < PNG_PASSES; pass++)
        add_pass(rows, pass);
    rows->next_y++;
    return has_row;
}

/* The chunks count in this order: a profile, "it is sRGB", and then a gamma with or without primaries. */
void png_rows_read_profile(const PngRows *rows, Profile *profile) {
    png_structp state = rows->readers[0]->state;
    png_infop info = rows->readers[0]->info;
    png_bytep icc;
    png_uint_32 length;
    double encoding_gamma;
    if (png.png_get_iCCP(state, info, &(png_charp){0}, &(int){0}, &icc, &length)) {
        profile_from_icc(profile, (Slice){(char *)icc, length});
        return;
    }
    if (png.png_get_valid(state, info, PNG_INFO_sRGB) || !png.png_get_gAMA(state, info, &encoding_gamma))
        return;
    Primaries own = primaries_of_srgb;
    bool has_primaries = png.png_get_cHRM(state, info, &own.white[0], &own.white[1], &own.red[0], &own.red[1],
                                          &own.green[0], &own.green[1], &own.blue[0], &own.blue[1]);
    bool is_usual_gamma = fabs(encoding_gamma * 2.2 - 1) < 0.05;
    if (has_primaries || !is_usual_gamma)
        profile_from_primaries(profile, &own, 1 / encoding_gamma);
}
