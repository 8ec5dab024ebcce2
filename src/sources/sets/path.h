/* Paths, taken apart and joined as text. */
#pragma once

#include "base/limits.h"
#include "base/writer.h"

typedef char Path[LIMIT_URL_BYTES / 2];

/* Without the last slash. */
Slice path_folder(Slice path);
Slice path_name(Slice path);
/* Without the dot. */
Slice path_extension(Slice path);
/* Whether `path` is `folder` or lies below it. */
bool path_is_within(Slice path, Slice folder);
/* Into a buffer of `capacity` bytes. False when it does not fit. */
bool path_join(char *buffer, size_t capacity, Slice folder, Slice name);
