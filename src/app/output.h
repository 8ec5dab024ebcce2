/* Writers and diagnostics on the standard streams, without stdio, whose buffers would be allocated. */
#pragma once

#include "base/diagnostics.h"

enum { STREAM_BUFFER_BYTES = 1 << 14 };
Writer writer_to_stdout(char buffer[STREAM_BUFFER_BYTES]);
void print_diagnostic(void *unused, const Diagnostic *diagnostic);
/* Prints "subject: error: cause", and returns EXIT_FAILURE. */
int print_error(const char *subject, const char *cause);
