/* The bytes of something that a document uses: a file of its set, or what lies inside the document itself. */
#pragma once

#include "sources/sets/set.h"

typedef struct {
    const char *path; /* one that set_find has passed, or a name for what is inside */
    uint64_t size;    /* of a data: URL, before it is decoded */
    Slice inside;     /* a data: URL, or a part of a multipart document; else empty */
    bool is_data_url;
} Content;

static inline Content content_of_file(const char *path, const FileInfo *info) {
    return (Content){.path = path, .size = info->size};
}

/* Up to `capacity` bytes from its start. */
LoadStatus content_read(const DocumentSet *set, const Content *content, char *buffer, size_t capacity,
                        size_t *length);
/* Why it cannot be read, if it cannot. */
LoadStatus content_status(const DocumentSet *set, const Content *content);

/* Up to `most` bytes from its start, outside the budget until they are released. */
Slice content_load(const DocumentSet *set, const Content *content, size_t most);
void content_release(const Content *content, Slice bytes);
/* The caller's descriptor of the file or, if it is none of the system's, of a copy; or -1. */
int content_open(const DocumentSet *set, const Content *content);
/* The same for a large file, which is not copied where that can be avoided. */
FileSpan content_open_span(const DocumentSet *set, const Content *content);

/* A document may be a zip with files of its own, as a presentation is with its films. The path of such a
 * member is the document's, and then what this writes. Those with different `tag`s count as different files.
 */
void content_write_member(Slice name, uint64_t size, int tag, Writer *out);
bool content_is_member(Slice path);
/* As set_find. */
LoadStatus content_find_member(const DocumentSet *set, const char *path, FileInfo *info);
