/* What a cache may take of a disk that records and the system's own files share. */
#pragma once

#include <stdint.h>

/* How much must be freed before so many bytes may be written in `folder`. */
uint64_t disk_lacking(const char *folder, uint64_t bytes);
