/* A download that is too large for memory. It lies in a file without a name in the cache's folder, so a crash
 * or a power cut leaves nothing behind. */
#pragma once

#include "base/slice.h"

/* A zeroed one is closed. */
typedef struct {
    bool is_open;
    int file;
    uint64_t size;
} Spill;

/* False where the folder cannot be written, or its file system has no such files. */
bool spill_open(Spill *spill, const char *folder);
bool spill_write(Spill *spill, Slice bytes);
/* A descriptor for reading alone, or -1. */
int spill_reopen(const Spill *spill);
/* Gives it a name, which must be free. */
bool spill_link(const Spill *spill, const char *path);
void spill_close(Spill *spill);
