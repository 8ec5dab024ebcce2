#include "helpers/pictures/bmp.h"

#include "base/library.h"
#include "helpers/pictures/png_frames.h"

#include <SDL_image.h>
#include <stdlib.h>

/* clang-format off */
#define SDL_FUNCTIONS(X) \
    X(IMG_LoadBMP_RW) X(IMG_LoadICO_RW) X(SDL_RWFromConstMem) X(SDL_RWclose) X(SDL_ConvertSurfaceFormat) X(SDL_FreeSurface)
/* clang-format on */

static struct { SDL_FUNCTIONS(LIBRARY_POINTER) } sdl;

/* Where a BMP file says things. */
enum { PIXELS_AT = 10, HEIGHT_AT = 22, DEPTH_AT = 28, COMPRESSION_AT = 30 };

static bool open_library(void) {
    return sdl.SDL_FreeSurface || library_open("libSDL2_image-2.0.so.0", SDL_FUNCTIONS(LIBRARY_NAME), &sdl);
}

static void put_little(uint8_t *at, uint32_t value) {
    for (int i = 0; i < 4; i++)
        at[i] = (uint8_t)(value >> 8 * i);
}

static size_t read_at(const PictureFile *file, uint64_t at, uint8_t *out, size_t count) {
    Stream stream = {.file = file, .at = at};
    return stream_read(&stream, out, count);
}

/* As 32-bit pixels, or NULL. */
static SDL_Surface *load(SDL_Surface *(*loader)(SDL_RWops *), const uint8_t *bytes, size_t length) {
    SDL_RWops *stream = length <= INT32_MAX ? sdl.SDL_RWFromConstMem(bytes, (int)length) : NULL;
    if (!stream)
        return NULL;
    SDL_Surface *loaded = loader(stream);
    sdl.SDL_RWclose(stream);
    SDL_Surface *converted =
        loaded ? sdl.SDL_ConvertSurfaceFormat(loaded, SDL_PIXELFORMAT_ARGB8888, 0) : NULL;
    sdl.SDL_FreeSurface(loaded);
    return converted;
}

static Bitmap bitmap_of(const SDL_Surface *surface) {
    return (Bitmap){surface->pixels, surface->w, surface->h, surface->pitch / 4};
}

static void add_whole(SDL_Surface *surface, Output *output) {
    if (!surface)
        return;
    Bitmap bitmap = bitmap_of(surface);
    output_add_frame(output, &bitmap, 0);
    sdl.SDL_FreeSurface(surface);
}

/* Rows of runs have no fixed places. The mark for the end is added, in case the file is cut short. */
static void decode_runs(const PictureFile *file, Output *output) {
    enum { LONGEST_RUN = 258, END_BYTES = 6 };
    size_t length = (size_t)(file->size & INT32_MAX), padded = (length + LONGEST_RUN) / 2 * 2 + END_BYTES;
    uint8_t *bytes = calloc(padded, 1);
    if (!bytes)
        return;
    read_at(file, 0, bytes, length);
    for (size_t at = (length + 1) / 2 * 2; at < padded; at += 2)
        bytes[at + 1] = 1;
    add_whole(load(sdl.IMG_LoadBMP_RW, bytes, padded), output);
    free(bytes);
}

/* Each band of rows gets the file's own header, and says that its top row comes first. */
static void decode_bands(const PictureFile *file, size_t header_bytes, size_t row_bytes, Output *output) {
    enum { BAND_BYTES = 4 << 20 };
    int band_rows = BAND_BYTES / (int)sizeof(uint32_t) / file->header.size.width + 1;
    uint8_t *bytes = malloc(header_bytes + (size_t)band_rows * row_bytes);
    bool wants_more = bytes && read_at(file, 0, bytes, header_bytes) == header_bytes;
    for (int top = output_needed(output).y; wants_more; top += band_rows) {
        size_t wanted = (size_t)int_min(band_rows, file->header.size.height - top) * row_bytes;
        size_t got = read_at(file, header_bytes + (uint64_t)top * row_bytes, bytes + header_bytes, wanted);
        put_little(bytes + HEIGHT_AT, -(uint32_t)(got / row_bytes));
        SDL_Surface *surface = got >= row_bytes ? load(sdl.IMG_LoadBMP_RW, bytes, header_bytes + got) : NULL;
        Bitmap band = surface ? bitmap_of(surface) : (Bitmap){0};
        for (int y = 0; wants_more && y < band.height; y++)
            wants_more = output_add_row(output, 0, top + y, bitmap_at(&band, 0, y));
        wants_more &= band.height == band_rows;
        sdl.SDL_FreeSurface(surface);
    }
    free(bytes);
}

DecodeFault bmp_decode(const PictureFile *file, Output *output) {
    enum { RUNS_OF_8 = 1, RUNS_OF_4 = 2, LEAST_HEADER = 54, DEEPEST = 32 };
    if (!open_library())
        return DECODE_LACKS_SDL_IMAGE;
    Peek peek;
    peek_into_file(&peek, file->descriptor);
    uint32_t compression = peek_little(&peek, COMPRESSION_AT, 4), depth = peek_little(&peek, DEPTH_AT, 2);
    uint32_t header_bytes = peek_little(&peek, PIXELS_AT, 4);
    Size size = {file->header.size.width, file->header.size.height};
    if (!depth || depth > DEEPEST || header_bytes < LEAST_HEADER || header_bytes > file->size ||
        header_bytes > INT32_MAX)
        return DECODE_DAMAGED;
    if (compression == RUNS_OF_8 || compression == RUNS_OF_4) {
        decode_runs(file, output);
        return DECODE_OK;
    }
    output->orientation.mirrors_y = peek_little(&peek, HEIGHT_AT, 4) <= INT32_MAX;
    if (output_begin_frame(output, size)) {
        decode_bands(file, header_bytes, ((size_t)size.width * depth + 31) / 32 * 4, output);
        output_end_frame(output, 0);
    }
    return DECODE_OK;
}

/* SDL_image would choose a picture by its colours, and knows no PNG here. It gets a file with just one. */
DecodeFault ico_decode(const PictureFile *file, Output *output) {
    enum { START_BYTES = 22, LARGEST = 1 << 20 };
    Span icon = file->header.icon;
    Peek peek;
    peek_into_file(&peek, file->descriptor);
    if (peek_is(&peek, icon.start, SLICE("\x89PNG")))
        return png_decode_at(file, icon.start, output);
    if (!open_library())
        return DECODE_LACKS_SDL_IMAGE;
    uint8_t *bytes = calloc(START_BYTES + LARGEST, 1);
    if (!bytes)
        return DECODE_NO_MEMORY;
    memcpy(bytes, (const uint8_t[]){0, 0, 1, 0, 1, 0}, 6);
    put_little(bytes + START_BYTES - 4, START_BYTES);
    if (read_at(file, icon.start, bytes + START_BYTES, LARGEST))
        add_whole(load(sdl.IMG_LoadICO_RW, bytes, START_BYTES + LARGEST), output);
    free(bytes);
    return DECODE_OK;
}
