/* Reading a text file of a set, whatever its encoding. */
#pragma once

#include "sources/sets/decode.h"
#include "sources/sets/mime.h"
#include "sources/sets/set.h"

/* What reading needs besides memory. A thread has a reader of its own. */
typedef struct {
    const DocumentSet *set;
    Decoder *decoder;
    const Diagnostics *diagnostics;
    Slice language; /* of the file, where something beside it says; it may decide the encoding */
} Reader;

static inline Reader reader_of(const DocumentSet *set, Decoder *decoder, const Diagnostics *diagnostics) {
    return (Reader){set, decoder, diagnostics, {0}};
}
/* One that reports nothing. */
Reader reader_silenced(const Reader *reader);

/* Reads and decodes a file into `arena`, or as much of it as half the arena holds. */
LoadStatus source_read(Source *source, const Reader *reader, const char *path, Arena *arena);
/* Those two steps apart, for a caller that mends the bytes in between. */
LoadStatus source_read_bytes(Source *source, const Reader *reader, const char *path, Arena *arena);
void source_decode(Source *source, const Reader *reader, const char *path, Arena *arena);
/* As source_read, for a part of a multipart document, which gets `name`. */
void source_read_part(Source *source, const Reader *reader, const MimePart *part, const char *name,
                      Arena *arena);
/* The start of a file, in a buffer that holds twice as much. Nothing is reported. */
Slice source_read_start(const Reader *reader, const char *path, char *buffer, size_t size);
