/* Reading a text file of a set, whatever its encoding. */
#pragma once

#include "sets/decode.h"
#include "sets/mime.h"
#include "sets/set.h"

/* What reading needs besides memory. A thread has a reader of its own. */
typedef struct {
    const DocumentSet *set;
    Decoder *decoder;
    const Diagnostics *diagnostics;
} Reader;

/* Reads and decodes a file into `arena`, or as much of it as half the arena holds. */
LoadStatus source_read(Source *source, const Reader *reader, const char *path, Arena *arena);
/* The same for a part of a multipart document, which gets `name`. */
void source_read_part(Source *source, const Reader *reader, const MimePart *part, const char *name,
                      Arena *arena);
/* The start of a file, in a buffer that holds twice as much. Nothing is reported. */
Slice source_read_start(const Reader *reader, const char *path, char *buffer, size_t size);
