#include "media/pictures/measure.h"

#include <unistd.h>

/* What is no file of the system's can be read only from its start, so more is taken until it is enough. */
static void read_from_start(const DocumentSet *set, const Content *content, PictureHeader *header) {
    Peek peek;
    size_t length = 0;
    content_read(set, content, peek.buffer, sizeof peek.buffer, &length);
    peek_into_memory(&peek, (Slice){peek.buffer, length});
    HeaderResult result = picture_header_read(&peek, header);
    while (result == HEADER_NEEDS_MORE && length && length < content->size) {
        length *= 16;
        Slice bytes = content_load(set, content, length);
        peek_into_memory(&peek, bytes);
        result = picture_header_read(&peek, header);
        content_release(content, bytes);
    }
}

static bool read_from_file(int file, PictureHeader *header) {
    Peek peek;
    peek_into_file(&peek, file);
    HeaderResult result = picture_header_read(&peek, header);
    close(file);
    return result != HEADER_NEEDS_MORE;
}

const char *picture_measure(const DocumentSet *set, const Content *content, PictureHeader *header) {
    *header = (PictureHeader){0};
    int file = content->inside.length ? -1 : set_open_file(set, content->path);
    if (file < 0 || !read_from_file(file, header)) {
        if (content->size > LIMIT_PICTURE_BYTES)
            return "the file is larger than 64 MB";
        read_from_start(set, content, header);
    }
    LoadStatus status = header->size.width ? LOAD_OK : content_status(set, content);
    return status == LOAD_OK ? picture_header_fault(header) : load_status_text(status);
}
