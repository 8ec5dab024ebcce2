/* Messages about input, each with its file, line and cause. The listener decides where they go. */
#pragma once

#include "base/writer.h"

typedef struct {
    Slice name, text;
    /* Where the last message pointed, so that a file full of faults is not rescanned for each. */
    size_t counted_offset;
    unsigned counted_lines, counted_columns;
    const char *encoding; /* that it named, as the web calls it; or NULL */
} Source;

typedef enum {
    SEVERITY_ERROR,   /* the input cannot be used */
    SEVERITY_WARNING, /* a part of it is missing from the page */
    SEVERITY_REMARK,  /* a fault that browsers pass over in silence */
} Severity;

typedef struct {
    Severity severity;
    Slice file, cause;
    unsigned line, column; /* from 1; 0 for a message about the whole file */
    Slice excerpt;         /* the text around the fault */
    size_t excerpt_offset; /* where in it the fault is */
} Diagnostic;

typedef struct {
    void (*listen)(void *context, const Diagnostic *diagnostic);
    void *context;
    bool wants_remarks;
} Diagnostics;

/* `at` points into `source->text`, or is NULL to speak of the whole file. */
void diagnostics_report(const Diagnostics *diagnostics, Severity severity, Source *source, const char *at,
                        const char *format, ...) __attribute__((format(printf, 5, 6)));

/* Writes "file:line:column: error: cause" and a line end. */
void diagnostic_write(const Diagnostic *diagnostic, Writer *out);
