/* Why a page could not be shown, and the page that says so. */
#pragma once

#include "sources/sets/files.h"
#include "sources/sets/path.h"

/* The first error, kept to be shown after the page's memory is gone. */
typedef struct {
    bool is_set;
    LoadStatus of_server; /* why a document from a server could not be had; else LOAD_OK */
    char file[LIMIT_URL_BYTES], cause[512], excerpt[128];
    unsigned line, column;
    size_t excerpt_offset;
} Fault;

/* Keeps it if it is the first error. */
void fault_note(Fault *fault, const Diagnostic *diagnostic);
/* `path` is the page's, and `root` its set's. */
void fault_write_page(const Fault *fault, Slice templates, Slice path, Slice root, Writer *out);
