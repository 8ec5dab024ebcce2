#include "media/pictures/header.h"

#include "media/pictures/heif_boxes.h"
#include "media/pictures/svg.h"
#include "media/pictures/tiff_tags.h"

/* Call after the orientation is known. */
static void set_stored_size(PictureHeader *header, uint32_t width, uint32_t height) {
    Size stored = {width > INT32_MAX ? INT32_MAX : (int)width, height > INT32_MAX ? INT32_MAX : (int)height};
    Size upright = orientation_size(header->orientation, stored);
    header->size = (NaturalSize){.width = upright.width, .height = upright.height};
}

/* Some programs write JPEG's label before Exif data in other formats too. */
static Orientation read_exif(Peek *peek, uint64_t at) {
    return tiff_tags_read(peek, peek_is(peek, at, SLICE("Exif\0")) ? at + 6 : at).orientation;
}

static bool is_start_of_frame(uint32_t marker) {
    return marker >= 0xFFC0 && marker <= 0xFFCF && marker != 0xFFC4 && marker != 0xFFC8 && marker != 0xFFCC;
}

/* The size is in the first start-of-frame segment (ITU T.81, B.1.1), and Exif comes before that. */
static void read_jpeg(Peek *peek, PictureHeader *header) {
    for (uint64_t at = 2; peek_has(peek, at + 8);) {
        uint32_t marker = peek_big(peek, at, 2);
        if (is_start_of_frame(marker)) {
            set_stored_size(header, peek_big(peek, at + 7, 2), peek_big(peek, at + 5, 2));
            return;
        }
        if (marker == 0xFFE1 && peek_is(peek, at + 4, SLICE("Exif\0")))
            header->orientation = read_exif(peek, at + 4);
        bool is_filler = marker < 0xFFC0 || marker == 0xFFFF;
        at += is_filler ? 1 : 2 + peek_big(peek, at + 2, 2);
    }
}

/* As in Chromium, Exif data after the pixels comes too late. */
static void read_png(Peek *peek, PictureHeader *header) {
    for (uint64_t at = 8; peek_has(peek, at + 7) && !peek_is(peek, at + 4, SLICE("IDAT"));
         at += (uint64_t)peek_big(peek, at, 4) + 12)
        if (peek_is(peek, at + 4, SLICE("eXIf")))
            header->orientation = read_exif(peek, at + 8);
    set_stored_size(header, peek_big(peek, 16, 4), peek_big(peek, 20, 4));
}

static void read_extended_webp(Peek *peek, PictureHeader *header) {
    enum { HAS_EXIF = 8 };
    for (uint64_t at = 12; peek_big(peek, 20, 1) & HAS_EXIF && peek_has(peek, at + 7);
         at += 8 + (((uint64_t)peek_little(peek, at + 4, 4) + 1) & ~(uint64_t)1))
        if (peek_is(peek, at, SLICE("EXIF")))
            header->orientation = read_exif(peek, at + 8);
    set_stored_size(header, peek_little(peek, 24, 3) + 1, peek_little(peek, 27, 3) + 1);
}

static void read_webp(Peek *peek, PictureHeader *header) {
    enum { SIDE = 0x3FFF };
    if (peek_is(peek, 12, SLICE("VP8X")))
        read_extended_webp(peek, header);
    else if (peek_is(peek, 12, SLICE("VP8L")))
        set_stored_size(header, (peek_little(peek, 21, 2) & SIDE) + 1,
                        (peek_little(peek, 22, 3) >> 6 & SIDE) + 1);
    else
        set_stored_size(header, peek_little(peek, 26, 2) & SIDE, peek_little(peek, 28, 2) & SIDE);
}

/* A negative height says that the top row comes first. */
static void read_bmp(Peek *peek, PictureHeader *header) {
    uint32_t height = peek_little(peek, 22, 4);
    set_stored_size(header, peek_little(peek, 18, 4), height > INT32_MAX ? -height : height);
}

static void read_tiff(Peek *peek, PictureHeader *header) {
    TiffTags tags = tiff_tags_read(peek, 0);
    header->orientation = tags.orientation;
    set_stored_size(header, tags.width, tags.height);
}

static void read_heif(Peek *peek, PictureHeader *header) {
    HeifItem item = heif_read_item(peek);
    header->orientation = item.orientation;
    set_stored_size(header, item.width, item.height);
}

/* Of its pictures the largest, and of those the one with the most colours. A side of 0 is 256. */
static void read_ico(Peek *peek, PictureHeader *header) {
    enum { FIRST_ENTRY = 6, ENTRY_BYTES = 16 };
    uint64_t best = 0, end = FIRST_ENTRY + ENTRY_BYTES * peek_little(peek, 4, 2);
    for (uint64_t at = FIRST_ENTRY; at < end && peek_has(peek, at + ENTRY_BYTES - 1); at += ENTRY_BYTES) {
        uint32_t width = (peek_big(peek, at, 1) + 255) % 256 + 1;
        uint32_t height = (peek_big(peek, at + 1, 1) + 255) % 256 + 1;
        uint64_t rank = (uint64_t)width * height << 16 | peek_little(peek, at + 6, 2);
        if (rank <= best)
            continue;
        best = rank;
        header->icon.start = peek_little(peek, at + 12, 4);
        header->icon.end = header->icon.start + peek_little(peek, at + 8, 4);
        set_stored_size(header, width, height);
    }
}

static bool is_bmp(Peek *peek) {
    uint32_t info_bytes = peek_is(peek, 0, SLICE("BM")) ? peek_little(peek, 14, 4) : 0;
    return info_bytes >= 40 && info_bytes <= 124;
}

/* Its signature says little, so the first picture must also lie where one can. */
static bool is_ico(Peek *peek) {
    uint32_t count = peek_is(peek, 0, SLICE("\0\0\1\0")) ? peek_little(peek, 4, 2) : 0;
    return count && peek_little(peek, 10, 2) <= 1 && peek_little(peek, 18, 4) >= 6 + 16 * count;
}

static bool is_tiff(Peek *peek) {
    return peek_is(peek, 0, SLICE("II*\0")) || peek_is(peek, 0, SLICE("MM\0*")) ||
           peek_is(peek, 0, SLICE("II+\0")) || peek_is(peek, 0, SLICE("MM\0+"));
}

static PictureFormat format_of(Peek *peek) {
    if (peek_is(peek, 0, SLICE("\xFF\xD8\xFF")))
        return FORMAT_JPEG;
    if (peek_is(peek, 0, SLICE("\x89PNG")))
        return FORMAT_PNG;
    if (peek_is(peek, 0, SLICE("GIF8")))
        return FORMAT_GIF;
    if (peek_is(peek, 8, SLICE("WEBP")))
        return FORMAT_WEBP;
    if (is_bmp(peek))
        return FORMAT_BMP;
    if (is_tiff(peek))
        return FORMAT_TIFF;
    if (is_ico(peek))
        return FORMAT_ICO;
    return heif_is_picture(peek) ? FORMAT_HEIF : FORMAT_NONE;
}

static HeaderResult read_svg(Peek *peek, PictureHeader *header) {
    Slice start = peek->file < 0 ? peek->held : peek_bytes(peek, 0, PEEK_BYTES);
    HeaderResult result = svg_read_size(start, &header->size);
    if (result == HEADER_FOUND)
        header->format = FORMAT_SVG;
    return result;
}

HeaderResult picture_header_read(Peek *peek, PictureHeader *header) {
    *header = (PictureHeader){.format = format_of(peek)};
    switch (header->format) {
    case FORMAT_JPEG: read_jpeg(peek, header); break;
    case FORMAT_PNG: read_png(peek, header); break;
    case FORMAT_GIF: set_stored_size(header, peek_little(peek, 6, 2), peek_little(peek, 8, 2)); break;
    case FORMAT_WEBP: read_webp(peek, header); break;
    case FORMAT_BMP: read_bmp(peek, header); break;
    case FORMAT_TIFF: read_tiff(peek, header); break;
    case FORMAT_HEIF: read_heif(peek, header); break;
    case FORMAT_ICO: read_ico(peek, header); break;
    default: return read_svg(peek, header);
    }
    return peek->has_run_out && peek->file < 0 ? HEADER_NEEDS_MORE : HEADER_FOUND;
}

const char *picture_header_fault(const PictureHeader *header) {
    NaturalSize size = header->size;
    if (header->format == FORMAT_NONE)
        return N_("it is not a PNG, JPEG, GIF, WebP, BMP, TIFF, HEIC, AVIF, ICO or SVG picture");
    if (size.width <= 0 || size.height <= 0)
        return N_("it is damaged, or only partly copied");
    if (header->format == FORMAT_SVG)
        return NULL;
    if ((int64_t)size.width * size.height > LIMIT_PICTURE_PIXELS)
        return "it has more than 400 million pixels";
    return int_max(size.width, size.height) > UINT16_MAX ? "it has a side of more than 65535 pixels" : NULL;
}
