#include "helpers/pictures/png_frames.h"

#include "helpers/pictures/png_rows.h"
#include "helpers/pictures/stack.h"

enum { SIGNATURE_BYTES = 8, HEAD_BYTES = 8 };

static uint64_t after_chunk(Peek *peek, uint64_t at) {
    return at + HEAD_BYTES + peek_big(peek, at, 4) + 4;
}

/* The first at or after `at` whose type is one of `types`, or 0. */
static uint64_t find_chunk(Peek *peek, uint64_t at, const char *types) {
    for (; peek_has(peek, at + HEAD_BYTES); at = after_chunk(peek, at))
        if (slice_word_index(peek_bytes(peek, at + 4, 4), types) >= 0)
            return at;
    return 0;
}

static int side_at(Peek *peek, uint64_t at) {
    return (int)(peek_big(peek, at, 4) & UINT16_MAX);
}

/* `at` is the body of a frame control chunk. */
static Patch read_patch(Peek *peek, uint64_t at) {
    uint32_t ticks = peek_big(peek, at + 20, 2), ticks_a_second = peek_big(peek, at + 22, 2);
    return (Patch){.rect = {side_at(peek, at + 12), side_at(peek, at + 16), side_at(peek, at + 4),
                            side_at(peek, at + 8)},
                   .delay = (int)(1000 * ticks / (ticks_a_second ? ticks_a_second : 100)),
                   .afterwards = peek_big(peek, at + 24, 1) % 3,
                   .replaces = !peek_big(peek, at + 25, 1)};
}

/* Returns whether another frame is wanted. Of a frame that is cut short, only a first one is shown. */
static bool add_frame(PngSource source, Patch patch, PatchStack *stack, Output *output) {
    PngRows rows;
    source.frame_size = (Size){patch.rect.width, patch.rect.height};
    int count = 0;
    bool is_open = png_rows_open(&rows, &source);
    if (is_open && !output->reply.frames)
        png_rows_read_profile(&rows, &output->profile);
    stack_begin_patch(stack, patch);
    while (is_open && png_rows_next(&rows))
        stack_add_row(stack, count++, rows.row);
    png_rows_close(&rows);
    bool is_whole = count == patch.rect.height;
    return count && (is_whole || !output->reply.frames) && stack_end_patch(stack, output) && is_whole;
}

/* `at` is the animation control chunk. */
static void decode_animation(PngSource source, Peek *peek, uint64_t at, Output *output) {
    PatchStack stack;
    output->expected_frames = (int)(peek_big(peek, at + HEAD_BYTES, 4) & INT32_MAX);
    output->reply.plays = (int)(peek_big(peek, at + HEAD_BYTES + 4, 4) & INT32_MAX);
    if (!stack_open(&stack, (Size){side_at(peek, source.start + 16), side_at(peek, source.start + 20)}))
        return;
    for (at = find_chunk(peek, source.start + SIGNATURE_BYTES, "fcTL"); at;
         at = find_chunk(peek, source.frame_at, "fcTL")) {
        source.frame_at = find_chunk(peek, at, "IDAT fdAT");
        if (!source.frame_at || !add_frame(source, read_patch(peek, at + HEAD_BYTES), &stack, output))
            break;
    }
    stack_close(&stack);
}

static void decode_still(const PngSource *source, Output *output) {
    PngRows rows;
    output->expected_frames = 1;
    if (png_rows_open(&rows, source) && output_begin_frame(output, rows.size)) {
        png_rows_read_profile(&rows, &output->profile);
        for (int y = 0; png_rows_next(&rows) && output_add_row(output, 0, y, rows.row);)
            y++;
        output_end_frame(output, 0);
    }
    png_rows_close(&rows);
}

DecodeFault png_decode_at(const PictureFile *file, uint64_t start, Output *output) {
    if (!png_rows_have_library())
        return DECODE_LACKS_PNG;
    PngSource source = {.file = file, .start = start};
    Peek peek;
    peek_into_file(&peek, file->descriptor);
    uint64_t first = find_chunk(&peek, start + SIGNATURE_BYTES, "acTL IDAT");
    if (peek_is(&peek, first + 4, SLICE("acTL")))
        decode_animation(source, &peek, first, output);
    /* An animation that is too large or is damaged still has its plain picture. */
    if (!output->reply.frames)
        decode_still(&source, output);
    return DECODE_OK;
}

DecodeFault png_decode(const PictureFile *file, Output *output) {
    return png_decode_at(file, 0, output);
}
