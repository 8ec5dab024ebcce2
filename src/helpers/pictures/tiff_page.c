#include "helpers/pictures/tiff_page.h"

#include "base/library.h"

#include <stdlib.h>
#include <tiffio.h>
#include <unistd.h>

/* clang-format off */
#define TIFF_FUNCTIONS(X) \
    X(TIFFFdOpen) X(TIFFClose) X(TIFFGetField) X(TIFFGetFieldDefaulted) X(TIFFIsTiled) X(TIFFIsCODECConfigured) \
    X(TIFFScanlineSize) X(TIFFReadScanline) X(TIFFRGBAImageBegin) X(TIFFRGBAImageGet) X(TIFFRGBAImageEnd) \
    X(TIFFSetErrorHandler) X(TIFFSetWarningHandler)
/* clang-format on */

static struct { TIFF_FUNCTIONS(LIBRARY_POINTER) } tiff;

/* libtiff gives 0xAABBGGRR, premultiplied. */
static bool add_row(Output *output, uint32_t y, uint32_t *row, uint32_t width) {
    output_swap_red_and_blue(row, width);
    output_unpremultiply(row, width);
    return output_add_row(output, 0, (int)y, row);
}

/* libtiff's way to colours takes whole strips, and one strip may be the whole picture. So this reads lines,
 * and gives each to the function that libtiff has chosen for their layout. */
static void read_lines(TIFFRGBAImage *image, Output *output) {
    uint8_t *line = malloc((size_t)tiff.TIFFScanlineSize(image->tif) + 1);
    uint32_t *row = calloc(image->width, sizeof *row);
    bool has_inks = output->profile.transform && output->profile.kind == PROFILE_INKS;
    bool wants_more = line && row;
    for (uint32_t y = 0; wants_more && tiff.TIFFReadScanline(image->tif, line, y, 0) == 1; y++) {
        if (!has_inks) {
            image->put.contig(image, row, 0, y, image->width, 1, 0, 0, line);
            wants_more = add_row(output, y, row, image->width);
            continue;
        }
        for (size_t i = 0; i < image->width * sizeof *row; i++)
            ((uint8_t *)row)[i] = (uint8_t)~line[i];
        profile_convert_inks(&output->profile, row, image->width);
        wants_more = output_add_row(output, 0, (int)y, row);
    }
    free(line);
    free(row);
}

/* A strip or a row of tiles at a time. */
static void read_bands(TIFFRGBAImage *image, Output *output) {
    uint32_t height = 0;
    tiff.TIFFGetFieldDefaulted(
        image->tif, tiff.TIFFIsTiled(image->tif) ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, &height);
    if (!height || height > image->height)
        height = image->height;
    uint32_t *band = calloc((size_t)image->width * height, sizeof *band);
    bool wants_more = band;
    for (uint32_t top = (uint32_t)output_needed(output).y / height * height; wants_more; top += height) {
        uint32_t rows = image->height - top < height ? image->height - top : height;
        image->row_offset = (int)top;
        wants_more = tiff.TIFFRGBAImageGet(image, band, image->width, rows);
        for (uint32_t y = 0; wants_more && y < rows; y++)
            wants_more = add_row(output, top + y, band + (size_t)y * image->width, image->width);
    }
    free(band);
}

static void read_profile(const TIFFRGBAImage *image, Profile *profile) {
    uint32_t length;
    const char *icc;
    if (!tiff.TIFFGetField(image->tif, TIFFTAG_ICCPROFILE, &length, &icc))
        return;
    if (image->photometric != PHOTOMETRIC_SEPARATED)
        profile_from_icc(profile, (Slice){icc, length});
    else if (image->bitspersample == 8 && image->samplesperpixel == 4)
        profile_from_ink_icc(profile, (Slice){icc, length});
}

static DecodeFault decode(TIFF *file, Output *output) {
    TIFFRGBAImage image;
    uint16_t compression = COMPRESSION_NONE;
    char complaint[1024];
    tiff.TIFFGetField(file, TIFFTAG_COMPRESSION, &compression);
    if (!tiff.TIFFIsCODECConfigured(compression) || !tiff.TIFFRGBAImageBegin(&image, file, true, complaint))
        return DECODE_UNKNOWN_KIND;
    /* The output turns it, and knows more ways to than libtiff does. */
    image.req_orientation = image.orientation;
    read_profile(&image, &output->profile);
    if (output_begin_frame(output, (Size){(int)image.width, (int)image.height})) {
        if (image.isContig && !tiff.TIFFIsTiled(file) && image.photometric != PHOTOMETRIC_YCBCR)
            read_lines(&image, output);
        else
            read_bands(&image, output);
        output_end_frame(output, 0);
    }
    tiff.TIFFRGBAImageEnd(&image);
    return DECODE_OK;
}

DecodeFault tiff_decode(const PictureFile *file, Output *output) {
    if (!tiff.TIFFFdOpen && !library_open("libtiff.so.6", TIFF_FUNCTIONS(LIBRARY_NAME), &tiff))
        return DECODE_LACKS_TIFF;
    tiff.TIFFSetErrorHandler(NULL);
    tiff.TIFFSetWarningHandler(NULL);
    int descriptor = dup(file->descriptor);
    /* "m" keeps it from mapping the file, all of which would then count as our memory. */
    TIFF *opened = tiff.TIFFFdOpen(descriptor, "", "rm");
    if (!opened) {
        close(descriptor);
        return DECODE_DAMAGED;
    }
    DecodeFault fault = decode(opened, output);
    tiff.TIFFClose(opened);
    return fault;
}
