/* The file that a decoder reads. */
#pragma once

#include "media/pictures/header.h"

typedef struct {
    int descriptor;
    uint64_t size;
    PictureHeader header;
} PictureFile;

/* A place in it. Several can read at once, and none holds more of the file than its buffer. */
typedef struct {
    const PictureFile *file;
    uint64_t at;
    uint64_t buffered_at;
    size_t buffered;
    char buffer[1 << 14];
} Stream;

/* Returns how many bytes there were. */
size_t stream_read(Stream *stream, void *out, size_t count);

/* All of it, read-only; empty on failure. It is followed by zeros up to `size`, which is at least the file's.
 */
Slice picture_file_map(const PictureFile *file, uint64_t size);
void picture_file_unmap(Slice mapped);
