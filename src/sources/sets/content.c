#include "sources/sets/content.h"

#include "platform/memory.h"
#include "sources/sets/archive.h"
#include "sources/sets/data_url.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define MEMBER_MARK "#placard-member="

void content_write_member(Slice name, uint64_t size, int tag, Writer *out) {
    writer_format(out, MEMBER_MARK "%" PRIu64 ",%d:", size, tag);
    writer_put(out, name);
}

bool content_is_member(Slice path) {
    return slice_find(path, SLICE(MEMBER_MARK)) < path.length;
}

static LoadStatus find_document(const DocumentSet *set, const char *path, char document[LIMIT_URL_BYTES],
                                FileInfo *info) {
    string_set(document, LIMIT_URL_BYTES, slice_between(path, strstr(path, MEMBER_MARK)));
    return set_find(set, document, info);
}

/* Its size is in its path, so that the zip need not be opened each time that somebody looks for changes. */
LoadStatus content_find_member(const DocumentSet *set, const char *path, FileInfo *info) {
    char document[LIMIT_URL_BYTES];
    LoadStatus status = find_document(set, path, document, info);
    info->size = strtoull(strstr(path, MEMBER_MARK) + strlen(MEMBER_MARK), NULL, 10);
    return status;
}

/* NULL if it cannot be read. */
static Archive *open_document(const DocumentSet *set, const char *path, Slice *name) {
    char document[LIMIT_URL_BYTES];
    const char *cause;
    FileInfo info;
    *name = slice_of(strstr(path, MEMBER_MARK));
    slice_cut(name, ':');
    if (find_document(set, path, document, &info) != LOAD_OK)
        return NULL;
    return archive_open_descriptor(content_open(set, &(Content){.path = document, .size = info.size}),
                                   info.size, &cause);
}

static LoadStatus read_member(const DocumentSet *set, const char *path, char *buffer, size_t capacity,
                              size_t *length) {
    Slice name;
    Archive *archive = open_document(set, path, &name);
    *length = 0;
    LoadStatus status = archive ? archive_read(archive, name, buffer, capacity, length) : LOAD_UNREADABLE;
    archive_close(archive);
    return status;
}

static FileSpan open_member(const DocumentSet *set, const char *path) {
    Slice name;
    Archive *archive = open_document(set, path, &name);
    FileSpan span = archive ? archive_open_span(archive, name) : (FileSpan){.descriptor = -1};
    archive_close(archive);
    return span;
}

LoadStatus content_read(const DocumentSet *set, const Content *content, char *buffer, size_t capacity,
                        size_t *length) {
    if (content_is_member(slice_of(content->path)))
        return read_member(set, content->path, buffer, capacity, length);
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
    char *bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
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
    if (content_is_member(slice_of(content->path)))
        return open_member(set, content->path);
    FileSpan span = content->inside.length ? (FileSpan){.descriptor = -1} : set_open_span(set, content->path);
    if (span.descriptor < 0 && content->size <= LIMIT_PICTURE_BYTES)
        span = (FileSpan){.descriptor = content_open(set, content)};
    return span;
}
