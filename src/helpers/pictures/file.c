#include "helpers/pictures/file.h"

#include <sys/mman.h>
#include <unistd.h>

size_t stream_read(Stream *stream, void *out, size_t count) {
    size_t done = 0;
    while (done < count) {
        if (stream->at < stream->buffered_at || stream->at >= stream->buffered_at + stream->buffered) {
            ssize_t got =
                pread(stream->file->descriptor, stream->buffer, sizeof stream->buffer, (off_t)stream->at);
            if (got <= 0)
                break;
            stream->buffered_at = stream->at;
            stream->buffered = (size_t)got;
        }
        Slice ready =
            slice_skip((Slice){stream->buffer, stream->buffered}, (size_t)(stream->at - stream->buffered_at));
        ready = slice_head(ready, count - done);
        memcpy((char *)out + done, ready.data, ready.length);
        done += ready.length;
        stream->at += ready.length;
    }
    return done;
}

Slice picture_file_map(const PictureFile *file, uint64_t size) {
    char *zeros = size <= INT32_MAX ? mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                                    : MAP_FAILED;
    if (zeros == MAP_FAILED)
        return SLICE("");
    if (mmap(zeros, (size_t)file->size, PROT_READ, MAP_PRIVATE | MAP_FIXED, file->descriptor, 0) !=
        MAP_FAILED)
        return (Slice){zeros, (size_t)size};
    munmap(zeros, (size_t)size);
    return SLICE("");
}

void picture_file_unmap(Slice mapped) {
    if (mapped.length)
        munmap((void *)mapped.data, mapped.length);
}
