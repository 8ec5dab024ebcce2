/* A zip file as a read-only tree of folders, through libzip, which is opened on first use.
 * Paths are relative to the archive, without a leading slash. A set is never extracted. */
#pragma once

#include "sources/sets/files.h"

typedef struct Archive Archive;

/* NULL, with the cause, when the file is no readable zip. If all its content is in one folder, that is its
 * root. */
Archive *archive_open(const char *path, const char **cause);
/* The same for a zip in memory, which must outlast it, and for one in the first `size` bytes of `file`, which
 * it takes over. */
Archive *archive_open_bytes(Slice bytes, const char **cause);
Archive *archive_open_descriptor(int file, uint64_t size, const char **cause);

static inline bool archive_starts(Slice bytes) {
    return slice_equal(slice_head(bytes, 4), SLICE("PK\3\4"));
}

void archive_close(Archive *archive);
/* Names that are not UTF-8 are read in the code page of this language from now on. */
void archive_use_language(Archive *archive, Slice language);

/* As an office file or an e-book is, by the part that its standard begins with. */
bool archive_is_one_document(const Archive *archive);
/* Whether it holds a file, and every file unpacks to its checksum. */
bool archive_verify(Archive *archive);

LoadStatus archive_info(const Archive *archive, Slice path, FileInfo *info);
LoadStatus archive_read(Archive *archive, Slice path, char *buffer, size_t capacity, size_t *length);
LoadStatus archive_list(const Archive *archive, Slice path, NameVisitor visit, void *context);
/* Only of a file that is stored or deflated, in a zip that is no slice. */
FileSpan archive_open_span(Archive *archive, Slice path);
/* Writes a file of any size to `out`. False if it is damaged, or with errno set if it cannot be written. */
bool archive_unpack(Archive *archive, Slice path, int out);
