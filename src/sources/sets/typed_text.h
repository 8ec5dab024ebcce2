/* What people type into settings and playlists, and what their editors make of it. */
#pragma once

#include "base/writer.h"

/* Writes `text` with plain spaces, quotes and hyphens in place of those that word processors put in. */
void typed_write_plain(Slice text, Writer *out);

/* "20", "7,5", "20 secs", "1 min 30 s" or "0:20", in milliseconds. */
bool typed_duration(Slice text, int64_t *duration);
