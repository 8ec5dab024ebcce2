#include "media/measure.h"

static HeaderResult read_header(const DocumentSet *set, const Content *content, PictureHeader *header) {
    char start[1024];
    size_t length = 0;
    HeaderResult result = HEADER_NEEDS_MORE;
    if (content_read(set, content, start, sizeof start, &length) == LOAD_OK)
        result = picture_header_read((Slice){start, length}, header);
    /* A camera puts its own data, with a thumbnail, before a JPEG's size. */
    for (size_t wanted = 1 << 13; result == HEADER_NEEDS_MORE && length < content->size; wanted *= 8) {
        Slice bytes = content_load(set, content, wanted);
        result = picture_header_read(bytes, header);
        content_release(content, bytes);
        length = wanted;
    }
    return result;
}

const char *picture_measure(const DocumentSet *set, const Content *content, PictureHeader *header) {
    *header = (PictureHeader){0};
    if (content->size > LIMIT_PICTURE_BYTES)
        return "the file is larger than 64 MB";
    if (read_header(set, content, header) == HEADER_FOUND)
        return picture_header_fault(header);
    LoadStatus status = content_status(set, content);
    return status == LOAD_OK ? picture_header_fault(header) : load_status_text(status);
}
