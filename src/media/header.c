#include "media/header.h"

#include "media/svg.h"

#include <stdlib.h>

static int big_endian(Slice bytes, size_t at, size_t count) {
    uint32_t value = 0;
    for (size_t i = 0; i < count; i++)
        value = value << 8 | (uint8_t)bytes.data[at + i];
    return value > INT32_MAX ? INT32_MAX : (int)value;
}

static int little_endian(Slice bytes, size_t at, size_t count) {
    uint32_t value = 0;
    for (size_t i = count; i-- > 0;)
        value = value << 8 | (uint8_t)bytes.data[at + i];
    return int_max(-INT32_MAX, (int32_t)value);
}

static bool has_at(Slice bytes, size_t at, Slice signature) {
    return slice_equal(slice_head(slice_skip(bytes, at), signature.length), signature);
}

/* Exif is a TIFF file, whose first directory may have the tag. Its 12-byte entries hold a short value at 8.
 */
static Orientation read_exif(Slice tiff) {
    enum { ORIENTATION_TAG = 0x112, ENTRY_BYTES = 12 };
    static const Orientation by_value[] = {{0, 0, 0}, {0, 1, 0}, {0, 1, 1}, {0, 0, 1},
                                           {1, 0, 0}, {1, 1, 0}, {1, 1, 1}, {1, 0, 1}};
    int (*number)(Slice, size_t, size_t) = has_at(tiff, 0, SLICE("II")) ? little_endian : big_endian;
    Slice directory = tiff.length >= 8 ? slice_skip(tiff, (uint32_t)number(tiff, 4, 4)) : SLICE("");
    size_t count = directory.length >= 2 ? (size_t)number(directory, 0, 2) : 0;
    for (size_t at = 2; count-- && at + ENTRY_BYTES <= directory.length; at += ENTRY_BYTES) {
        int value = number(directory, at + 8, 2);
        if (number(directory, at, 2) == ORIENTATION_TAG && value >= 1 && value <= 8)
            return by_value[value - 1];
    }
    return by_value[0];
}

/* The size is in the first start-of-frame segment (ITU T.81, B.1.1), and Exif comes before that. */
static HeaderResult read_jpeg(Slice bytes, Size *size, Orientation *orientation) {
    for (size_t at = 2; at + 9 <= bytes.length;) {
        int marker = big_endian(bytes, at, 2);
        if (marker >= 0xFFC0 && marker <= 0xFFCF && marker != 0xFFC4 && marker != 0xFFC8 &&
            marker != 0xFFCC) {
            *size = orientation_size(*orientation,
                                     (Size){big_endian(bytes, at + 7, 2), big_endian(bytes, at + 5, 2)});
            return HEADER_FOUND;
        }
        if (marker == 0xFFE1 && has_at(bytes, at + 4, SLICE("Exif\0")))
            *orientation = read_exif(
                slice_skip(slice_head(slice_skip(bytes, at + 2), (size_t)big_endian(bytes, at + 2, 2)), 8));
        at += marker < 0xFFC0 || marker == 0xFFFF ? 1 : 2 + (size_t)big_endian(bytes, at + 2, 2);
    }
    return HEADER_NEEDS_MORE;
}

static Size webp_size(Slice bytes) {
    if (has_at(bytes, 12, SLICE("VP8X")))
        return (Size){little_endian(bytes, 24, 3) + 1, little_endian(bytes, 27, 3) + 1};
    if (has_at(bytes, 12, SLICE("VP8L")))
        return (Size){(little_endian(bytes, 21, 2) & 0x3FFF) + 1,
                      (little_endian(bytes, 22, 3) >> 6 & 0x3FFF) + 1};
    return (Size){little_endian(bytes, 26, 2) & 0x3FFF, little_endian(bytes, 28, 2) & 0x3FFF};
}

static PictureFormat format_of(Slice start) {
    if (has_at(start, 0, SLICE("\xFF\xD8\xFF")))
        return FORMAT_JPEG;
    if (start.length >= 10 && has_at(start, 0, SLICE("GIF8")))
        return FORMAT_GIF;
    if (start.length >= 24 && has_at(start, 0, SLICE("\x89PNG")))
        return FORMAT_PNG;
    if (start.length >= 30 && has_at(start, 8, SLICE("WEBP")))
        return FORMAT_WEBP;
    bool is_bmp = start.length >= 26 && has_at(start, 0, SLICE("BM")) && little_endian(start, 14, 4) >= 40 &&
                  little_endian(start, 14, 4) <= 124;
    return is_bmp ? FORMAT_BMP : FORMAT_NONE;
}

HeaderResult picture_header_read(Slice start, PictureHeader *header) {
    HeaderResult result = HEADER_FOUND;
    Size size = {0};
    *header = (PictureHeader){.format = format_of(start)};
    switch (header->format) {
    case FORMAT_JPEG: result = read_jpeg(start, &size, &header->orientation); break;
    case FORMAT_GIF: size = (Size){little_endian(start, 6, 2), little_endian(start, 8, 2)}; break;
    case FORMAT_PNG: size = (Size){big_endian(start, 16, 4), big_endian(start, 20, 4)}; break;
    case FORMAT_WEBP: size = webp_size(start); break;
    case FORMAT_BMP: size = (Size){abs(little_endian(start, 18, 4)), abs(little_endian(start, 22, 4))}; break;
    default:
        result = svg_read_size(start, &header->size);
        header->format = result == HEADER_FOUND ? FORMAT_SVG : FORMAT_NONE;
        return result;
    }
    header->size = (NaturalSize){size.width, size.height, false};
    return result;
}

const char *picture_header_fault(const PictureHeader *header) {
    NaturalSize size = header->size;
    if (size.width <= 0 || size.height <= 0)
        return "it is not a PNG, JPEG, GIF, WebP, BMP or SVG picture";
    bool is_huge = (int64_t)size.width * size.height > LIMIT_PICTURE_PIXELS ||
                   int_max(size.width, size.height) > UINT16_MAX;
    return is_huge && header->format != FORMAT_SVG ? "it has more than 64 million pixels" : NULL;
}
