#include "image/header.h"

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

bool picture_is_jpeg(Slice start) {
    return has_at(start, 0, SLICE("\xFF\xD8\xFF"));
}

Orientation picture_orientation(Slice start) {
    Orientation orientation = {0};
    if (picture_is_jpeg(start))
        read_jpeg(start, &(Size){0}, &orientation);
    return orientation;
}

HeaderResult picture_header_read(Slice start, Size *size) {
    if (picture_is_jpeg(start))
        return read_jpeg(start, size, &(Orientation){0});
    if (start.length >= 10 && has_at(start, 0, SLICE("GIF8")))
        *size = (Size){little_endian(start, 6, 2), little_endian(start, 8, 2)};
    else if (start.length >= 24 && has_at(start, 0, SLICE("\x89PNG")))
        *size = (Size){big_endian(start, 16, 4), big_endian(start, 20, 4)};
    else if (start.length >= 30 && has_at(start, 8, SLICE("WEBP")))
        *size = webp_size(start);
    else if (start.length >= 26 && has_at(start, 0, SLICE("BM")) && little_endian(start, 14, 4) >= 40 &&
             little_endian(start, 14, 4) <= 124)
        *size = (Size){abs(little_endian(start, 18, 4)), abs(little_endian(start, 22, 4))};
    else
        return HEADER_UNKNOWN;
    return HEADER_FOUND;
}
