#include "helpers/pictures/picture.h"

#include "helpers/pictures/bmp.h"
#include "helpers/pictures/drawing.h"
#include "helpers/pictures/gif.h"
#include "helpers/pictures/heif.h"
#include "helpers/pictures/jpeg.h"
#include "helpers/pictures/png_frames.h"
#include "helpers/pictures/tiff_page.h"
#include "helpers/pictures/webp.h"

#include <errno.h>
#include <sys/stat.h>

/* Each gives what it can to the output. What it returns counts only if that is nothing, and DECODE_OK then
 * means that it knows no better cause than damage. */
static DecodeFault (*const decoders[])(const PictureFile *file, Output *output) = {
    [FORMAT_PNG] = png_decode,   [FORMAT_JPEG] = jpeg_decode, [FORMAT_GIF] = gif_decode,
    [FORMAT_WEBP] = webp_decode, [FORMAT_BMP] = bmp_decode,   [FORMAT_TIFF] = tiff_decode,
    [FORMAT_HEIF] = heif_decode, [FORMAT_ICO] = ico_decode,   [FORMAT_SVG] = drawing_decode,
};

/* The file may have changed since Placard measured it. */
static bool read_header(PictureFile *file) {
    Peek peek;
    struct stat status;
    if (fstat(file->descriptor, &status) != 0)
        return false;
    file->size = (uint64_t)status.st_size;
    peek_into_file(&peek, file->descriptor);
    /* Only an SVG can have so much before its size. */
    if (picture_header_read(&peek, &file->header) == HEADER_NEEDS_MORE) {
        file->header.format = FORMAT_SVG;
        return true;
    }
    return !picture_header_fault(&file->header);
}

DecodeReply picture_decode(int descriptor, const DecodeRequest *request, uint32_t *words) {
    PictureFile file = {.descriptor = descriptor};
    if (!read_header(&file))
        return (DecodeReply){.fault = DECODE_DAMAGED};
    Output output = {.request = *request, .orientation = file.header.orientation, .reply.plays = 1};
    output.words = words;
    errno = 0;
    DecodeFault fault = decoders[file.header.format](&file, &output);
    bool has_starved = errno == ENOMEM;
    profile_close(&output.profile);
    if (output.profile.lacks_library)
        return (DecodeReply){.fault = DECODE_LACKS_LCMS};
    if (output.reply.frames)
        return output.reply;
    if (fault == DECODE_OK || fault == DECODE_DAMAGED)
        fault = has_starved ? DECODE_NO_MEMORY : DECODE_DAMAGED;
    return (DecodeReply){.fault = fault};
}
