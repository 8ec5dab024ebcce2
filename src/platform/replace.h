/* Replacing a file so that a power cut leaves the old one or the new, and a reader never sees half of either.
 * The new one is written as a draft in the same file system. Both functions return 0 or an errno, and leave
 * no draft behind. */
#pragma once

#include "base/slice.h"

#include <sys/types.h>

int file_replace(const char *path, const char *draft, mode_t mode, Slice bytes);
/* For a draft that has been written through `file`, which this closes. */
int file_replace_by(const char *path, const char *draft, int file);

/* False with errno set. */
bool file_write(int file, Slice bytes);
