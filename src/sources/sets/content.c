#include "sources/sets/content.h"

#include "platform/memory.h"
#include "sources/sets/data_url.h"

#include <sys/mman.h>
#include <unistd.h>

LoadStatus content_read(const DocumentSet *set, const Content *content, char *buffer, size_t capacity,
                        size_t *length) {
    if (!content->inside.length)
        return set_read(set, content->path, buffer, capacity, length);
    if (content->is_data_url) {
        *length = data_url_read(content->inside, buffer, capacity);
        return LOAD_OK;
    }
    *length = slice_head(content->inside, capacity).length;
    memcpy(buffer, content->inside.data, *length);
    return LOAD_OK;
}

LoadStatus content_status(const DocumentSet *set, const Content *content) {
    char first;
    size_t length;
    return content_read(set, content, &first, 1, &length);
}

Slice content_load(const DocumentSet *set, const Content *content, size_t most) {
    size_t length = 0;
    char *bytes = memory_reserve((size_t)content->size);
    if (bytes)
        content_read(set, content, bytes, content->size < most ? (size_t)content->size : most, &length);
    return (Slice){bytes, length};
}

void content_release(const Content *content, Slice bytes) {
    memory_release((void *)bytes.data, (size_t)content->size);
}

static bool copy_into(int file, const DocumentSet *set, const Content *content) {
    size_t size = (size_t)content->size, length = 0;
    if (ftruncate(file, (off_t)size) != 0)
        return false;
    char *bytes = mmap(NULL, size, PROT_WRITE, MAP_SHARED, file, 0);
    if (bytes == MAP_FAILED)
        return false;
    content_read(set, content, bytes, size, &length);
    munmap(bytes, size);
    return ftruncate(file, (off_t)length) == 0;
}

int content_open(const DocumentSet *set, const Content *content) {
    int file = content->inside.length ? -1 : set_open_file(set, content->path);
    if (file >= 0)
        return file;
    file = file_in_memory(SLICE(""));
    if (file < 0 || copy_into(file, set, content))
        return file;
    close(file);
    return -1;
}

FileSpan content_open_span(const DocumentSet *set, const Content *content) {
    FileSpan span = content->inside.length ? (FileSpan){.descriptor = -1} : set_open_span(set, content->path);
    if (span.descriptor < 0 && content->size <= LIMIT_PICTURE_BYTES)
        span = (FileSpan){.descriptor = content_open(set, content)};
    return span;
}
