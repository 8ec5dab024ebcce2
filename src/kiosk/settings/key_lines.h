/* Files of "key = value" lines, as people type them. */
#pragma once

#include "base/diagnostics.h"

/* False after writing the cause to `message`. What is written there despite success is a remark. */
typedef bool (*KeyLineReader)(void *context, Slice line, Writer *message);

/* Hands over each line that is neither empty nor a comment. A faulty one is reported as a warning. */
void key_lines_read(Source *source, KeyLineReader read, void *context, const Diagnostics *diagnostics);
/* line: key ("=" | ":" | space) value. Returns the key, and leaves the value, without quotes, in `line`. */
Slice key_lines_cut_key(Slice *line);
