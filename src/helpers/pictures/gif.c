#include "helpers/pictures/gif.h"

#include "base/library.h"
#include "helpers/pictures/stack.h"

#include <gif_lib.h>
#include <stdlib.h>

/* clang-format off */
#define GIF_FUNCTIONS(X) \
    X(DGifOpen) X(DGifCloseFile) X(DGifGetRecordType) X(DGifGetImageDesc) X(DGifGetLine) X(DGifGetExtension) \
    X(DGifGetExtensionNext) X(DGifExtensionToGCB)
/* clang-format on */

static struct { GIF_FUNCTIONS(LIBRARY_POINTER) } gif;

/* An interlaced frame has its rows in four passes. */
enum { PASSES = 4 };
static const int pass_starts[PASSES] = {0, 4, 2, 1}, pass_steps[PASSES] = {8, 8, 4, 2};

typedef struct {
    Stream stream;
    GifFileType *file;
    GraphicsControlBlock control;
    int plays;
    bool has_failed;
} GifReader;

static int read_bytes(GifFileType *file, GifByteType *out, int count) {
    return (int)stream_read(file->UserData, out, (size_t)count);
}

static bool open_reader(GifReader *reader, const PictureFile *file) {
    *reader = (GifReader){.stream.file = file, .plays = 1};
    reader->file = gif.DGifOpen(&reader->stream, read_bytes, &(int){0});
    return reader->file;
}

static void close_reader(GifReader *reader) {
    if (reader->file)
        gif.DGifCloseFile(reader->file, &(int){0});
}

static bool read_extension(GifReader *reader) {
    enum { LOOP_BLOCK = 1 };
    int code;
    GifByteType *block;
    if (gif.DGifGetExtension(reader->file, &code, &block) != GIF_OK)
        return false;
    if (block && code == GRAPHICS_EXT_FUNC_CODE)
        gif.DGifExtensionToGCB(block[0], block + 1, &reader->control);
    while (block) {
        int repeats = block[0] == 3 && block[1] == LOOP_BLOCK ? block[2] | block[3] << 8 : -1;
        if (code == APPLICATION_EXT_FUNC_CODE && repeats >= 0)
            reader->plays = repeats ? repeats + 1 : 0;
        if (gif.DGifGetExtensionNext(reader->file, &block) != GIF_OK)
            return false;
    }
    return true;
}

/* Reads up to the rows of the next frame. */
static bool find_frame(GifReader *reader) {
    reader->control = (GraphicsControlBlock){.TransparentColor = NO_TRANSPARENT_COLOR};
    for (GifRecordType type;
         gif.DGifGetRecordType(reader->file, &type) == GIF_OK && type != TERMINATE_RECORD_TYPE;) {
        if (type == IMAGE_DESC_RECORD_TYPE)
            return gif.DGifGetImageDesc(reader->file) == GIF_OK;
        if (!read_extension(reader))
            return false;
    }
    return false;
}

/* With NULL, the row is passed over. */
static bool read_row(GifReader *reader, uint32_t *row) {
    const GifImageDesc *image = &reader->file->Image;
    const ColorMapObject *colors = image->ColorMap ? image->ColorMap : reader->file->SColorMap;
    GifPixelType indices[UINT16_MAX];
    if (reader->has_failed || !colors || gif.DGifGetLine(reader->file, indices, image->Width) != GIF_OK) {
        reader->has_failed = true;
        return false;
    }
    for (int x = 0; row && x < image->Width; x++) {
        bool is_clear = indices[x] == reader->control.TransparentColor || indices[x] >= colors->ColorCount;
        GifColorType color = colors->Colors[is_clear ? 0 : indices[x]];
        row[x] = is_clear ? 0 : color_from_rgb(color.Red, color.Green, color.Blue);
    }
    return true;
}

static int rows_in_pass(int height, int pass) {
    return (height - pass_starts[pass] + pass_steps[pass] - 1) / pass_steps[pass];
}

static int pass_of_row(int y) {
    int pass = 0;
    while (y % pass_steps[pass] != pass_starts[pass])
        pass++;
    return pass;
}

/* Each pass gets a reader of its own, so that rows come from the top. */
static void open_later_passes(GifReader readers[PASSES], const PictureFile *file) {
    int earlier_rows = 0;
    for (int pass = 1; pass < PASSES; pass++) {
        earlier_rows += rows_in_pass(readers[0].file->Image.Height, pass - 1);
        readers[pass].has_failed = !open_reader(&readers[pass], file) || !find_frame(&readers[pass]);
        for (int skipped = 0; skipped < earlier_rows && !readers[pass].has_failed; skipped++)
            read_row(&readers[pass], NULL);
    }
}

/* The first frame alone, without holding it. `row` is zeroed, and long enough for any frame anywhere. */
static void decode_still(GifReader readers[PASSES], uint32_t *row, Output *output) {
    const GifFileType *file = readers[0].file;
    const GifImageDesc *image = &file->Image;
    if (!output_begin_frame(output, (Size){file->SWidth, file->SHeight}))
        return;
    if (image->Interlace)
        open_later_passes(readers, readers[0].stream.file);
    for (int y = 0; y < file->SHeight && y < image->Top + image->Height; y++) {
        int pass = image->Interlace && y >= image->Top ? pass_of_row(y - image->Top) : 0;
        /* Where a later pass is missing, the row above stands in. */
        bool has_row =
            y < image->Top || (!readers[pass].has_failed && read_row(&readers[pass], row + image->Left));
        if ((!has_row && !pass) || !output_add_row(output, 0, y, row))
            break;
    }
    output_end_frame(output, 0);
}

static bool read_patch(GifReader *reader, uint32_t *row, PatchStack *stack) {
    const GifImageDesc *image = &reader->file->Image;
    Patch patch = {.rect = {image->Left, image->Top, image->Width, image->Height},
                   .delay = 10 * reader->control.DelayTime};
    if (reader->control.DisposalMode == DISPOSE_BACKGROUND)
        patch.afterwards = PATCH_IS_CLEARED;
    if (reader->control.DisposalMode == DISPOSE_PREVIOUS)
        patch.afterwards = PATCH_IS_UNDONE;
    stack_begin_patch(stack, patch);
    for (int pass = 0; pass < (image->Interlace ? PASSES : 1); pass++) {
        for (int y = pass_starts[pass]; y < image->Height; y += image->Interlace ? pass_steps[pass] : 1) {
            if (!read_row(reader, row))
                return false;
            stack_add_row(stack, y, row);
        }
    }
    return true;
}

/* False if there is no memory for that. */
static bool decode_animation(GifReader *reader, uint32_t *row, Output *output) {
    PatchStack stack;
    if (!stack_open(&stack, (Size){reader->file->SWidth, reader->file->SHeight}))
        return false;
    while (read_patch(reader, row, &stack) && stack_end_patch(&stack, output) && find_frame(reader))
        continue;
    output->reply.plays = reader->plays;
    stack_close(&stack);
    return true;
}

/* A screen's or an image's descriptor, and the colour table that its flags announce. */
static Slice skip_descriptor(Slice rest, size_t flags_at, size_t length) {
    uint8_t flags = rest.length > flags_at ? (uint8_t)rest.data[flags_at] : 0;
    return slice_skip(rest, length + (flags & 0x80 ? (size_t)6 << (flags & 7) : 0));
}

/* From its block structure alone. */
static int count_frames(const PictureFile *file) {
    Slice bytes = picture_file_map(file, file->size);
    int count = 0;
    for (Slice rest = skip_descriptor(bytes, 10, 13);
         rest.length && (rest.data[0] == ',' || rest.data[0] == '!'); rest = slice_skip(rest, 1)) {
        count += rest.data[0] == ',';
        rest = rest.data[0] == ',' ? skip_descriptor(rest, 9, 11) : slice_skip(rest, 2);
        while (rest.length && rest.data[0])
            rest = slice_skip(rest, 1 + (size_t)(uint8_t)rest.data[0]);
    }
    picture_file_unmap(bytes);
    return count;
}

DecodeFault gif_decode(const PictureFile *file, Output *output) {
    if (!gif.DGifOpen && !library_open("libgif.so.7", GIF_FUNCTIONS(LIBRARY_NAME), &gif))
        return DECODE_LACKS_GIF;
    GifReader readers[PASSES] = {0};
    uint32_t *row = calloc(UINT16_MAX, 2 * sizeof *row);
    if (row && open_reader(&readers[0], file) && find_frame(&readers[0])) {
        output->expected_frames = count_frames(file);
        if (output->expected_frames < 2 || !decode_animation(&readers[0], row, output)) {
            output->expected_frames = 1;
            decode_still(readers, row, output);
        }
    }
    for (int pass = 0; pass < PASSES; pass++)
        close_reader(&readers[pass]);
    free(row);
    return DECODE_OK;
}
