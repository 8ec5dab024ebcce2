#include "media/gif.h"

#include <stdlib.h>

typedef struct {
    const GifCodec *codec;
    GifFileType *file;
    Bitmap canvas, saved;
    GraphicsControlBlock control;
    int plays;
} Decoding;

static const GraphicsControlBlock no_control = {.TransparentColor = NO_TRANSPARENT_COLOR};

static int read_bytes(GifFileType *file, GifByteType *out, int count) {
    Slice *rest = file->UserData, taken = slice_head(*rest, (size_t)count);
    memcpy(out, taken.data, taken.length);
    *rest = slice_skip(*rest, taken.length);
    return (int)taken.length;
}

static bool read_extension(Decoding *decoding) {
    enum { LOOP_BLOCK = 1 };
    int code;
    GifByteType *block;
    if (decoding->codec->DGifGetExtension(decoding->file, &code, &block) != GIF_OK)
        return false;
    if (block && code == GRAPHICS_EXT_FUNC_CODE)
        decoding->codec->DGifExtensionToGCB(block[0], block + 1, &decoding->control);
    while (block) {
        int repeats = block[0] == 3 && block[1] == LOOP_BLOCK ? block[2] | block[3] << 8 : -1;
        if (code == APPLICATION_EXT_FUNC_CODE && repeats >= 0)
            decoding->plays = repeats ? repeats + 1 : 0;
        if (decoding->codec->DGifGetExtensionNext(decoding->file, &block) != GIF_OK)
            return false;
    }
    return true;
}

static bool draw_row(Decoding *decoding, int y) {
    const GifImageDesc *image = &decoding->file->Image;
    const ColorMapObject *colors = image->ColorMap ? image->ColorMap : decoding->file->SColorMap;
    GifPixelType row[UINT16_MAX];
    if (!colors || decoding->codec->DGifGetLine(decoding->file, row, image->Width) != GIF_OK)
        return false;
    for (int x = 0;
         y < decoding->canvas.height && x < int_min(image->Width, decoding->canvas.width - image->Left);
         x++) {
        if (row[x] == decoding->control.TransparentColor || row[x] >= colors->ColorCount)
            continue;
        GifColorType color = colors->Colors[row[x]];
        *bitmap_at(&decoding->canvas, image->Left + x, y) =
            color_from_rgb(color.Red, color.Green, color.Blue);
    }
    return true;
}

static bool draw_frame(Decoding *decoding) {
    static const int starts[] = {0, 4, 2, 1}, steps[] = {8, 8, 4, 2};
    const GifImageDesc *image = &decoding->file->Image;
    for (int pass = 0; pass < (image->Interlace ? 4 : 1); pass++)
        for (int y = starts[pass]; y < image->Height; y += image->Interlace ? steps[pass] : 1)
            if (!draw_row(decoding, image->Top + y))
                return false;
    return true;
}

static void copy_rect(const Bitmap *to, const Bitmap *from, Rect rect) {
    for (int y = rect.y; y < rect_bottom(rect); y++)
        for (int x = rect.x; x < rect_right(rect); x++)
            *bitmap_at(to, x, y) = from ? *bitmap_at(from, x, y) : 0;
}

static bool read_frame(Decoding *decoding, FrameVisitor visit, void *context) {
    enum { USUAL_DELAY = 100 };
    if (decoding->codec->DGifGetImageDesc(decoding->file) != GIF_OK)
        return false;
    const GifImageDesc *image = &decoding->file->Image;
    Rect rect = rect_intersection((Rect){image->Left, image->Top, image->Width, image->Height},
                                  bitmap_rect(&decoding->canvas));
    int disposal = decoding->control.DisposalMode, hundredths = decoding->control.DelayTime;
    if (disposal == DISPOSE_PREVIOUS)
        copy_rect(&decoding->saved, &decoding->canvas, rect);
    /* Browsers take a delay of next to nothing for a mistake. */
    if (!draw_frame(decoding) ||
        !visit(context, &decoding->canvas, hundredths > 1 ? 10 * hundredths : USUAL_DELAY))
        return false;
    if (disposal == DISPOSE_PREVIOUS || disposal == DISPOSE_BACKGROUND)
        copy_rect(&decoding->canvas, disposal == DISPOSE_PREVIOUS ? &decoding->saved : NULL, rect);
    decoding->control = no_control;
    return true;
}

int gif_decode(const GifCodec *codec, Slice file, FrameVisitor visit, void *context) {
    Decoding decoding = {codec, codec->DGifOpen(&file, read_bytes, &(int){0}), .control = no_control,
                         .plays = 1};
    if (!decoding.file)
        return 1;
    int width = decoding.file->SWidth, height = decoding.file->SHeight;
    uint32_t *pixels = (int64_t)width * height <= LIMIT_PICTURE_PIXELS
                           ? calloc((size_t)width * (size_t)height * 2 + 1, sizeof *pixels)
                           : NULL;
    decoding.canvas = decoding.saved = (Bitmap){pixels, width, height, width};
    if (pixels)
        decoding.saved.pixels = bitmap_at(&decoding.canvas, 0, height);
    for (GifRecordType type;
         pixels && codec->DGifGetRecordType(decoding.file, &type) == GIF_OK && type != TERMINATE_RECORD_TYPE;)
        if (type == IMAGE_DESC_RECORD_TYPE ? !read_frame(&decoding, visit, context)
                                           : !read_extension(&decoding))
            break;
    free(pixels);
    codec->DGifCloseFile(decoding.file, &(int){0});
    return decoding.plays;
}

/* A screen's or an image's descriptor, and the colour table that its flags announce. */
static Slice skip_descriptor(Slice rest, size_t flags_at, size_t length) {
    uint8_t flags = rest.length > flags_at ? (uint8_t)rest.data[flags_at] : 0;
    return slice_skip(rest, length + (flags & 0x80 ? (size_t)6 << (flags & 7) : 0));
}

int gif_count_frames(Slice file) {
    int count = 0;
    for (Slice rest = skip_descriptor(file, 10, 13);
         rest.length && (rest.data[0] == ',' || rest.data[0] == '!'); rest = slice_skip(rest, 1)) {
        count += rest.data[0] == ',';
        rest = rest.data[0] == ',' ? skip_descriptor(rest, 9, 11) : slice_skip(rest, 2);
        while (rest.length && rest.data[0])
            rest = slice_skip(rest, 1 + (size_t)(uint8_t)rest.data[0]);
    }
    return count;
}
