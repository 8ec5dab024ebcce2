/* A document's title and words, straight from the lexer. Menus and search need no more, and building
 * no tree makes it quick and small. */
#pragma once

#include "browser/engine.h"

typedef struct {
    Slice title; /* its own, or else made from the file's name */
    Slice text;  /* with white space collapsed */
} Extract;

/* Reads at most about `most_bytes` of the file. The result lies in `memory`. */
Extract extract_document(const DocumentSet *set, Decoder *decoder, const char *path, size_t most_bytes,
                         Arena memory);
void extract_markdown_as_html(Slice markdown, Writer *out);
/* "02_Opening-hours.html" is "02 Opening hours". Taken from `arena`. */
Slice extract_title_from_name(Slice name, bool has_extension, Arena *arena);
