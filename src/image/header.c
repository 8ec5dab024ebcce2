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

/* The size is in the first start-of-frame segment (ITU T.81, B.1.1). */
static HeaderResult read_jpeg(Slice bytes, Size *size) {
    for (size_t at = 2; at + 9 <= bytes.length;) {
        int marker = big_endian(bytes, at, 2);
        if (marker >= 0xFFC0 && marker <= 0xFFCF && marker != 0xFFC4 && marker != 0xFFC8 &&
            marker != 0xFFCC) {
            *size = (Size){big_endian(bytes, at + 7, 2), big_endian(bytes, at + 5, 2)};
            return HEADER_FOUND;
        }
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

HeaderResult picture_header_read(Slice start, Size *size) {
    if (has_at(start, 0, SLICE("\xFF\xD8\xFF")))
        return read_jpeg(start, size);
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
