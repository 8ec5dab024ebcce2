/* A download that is too large for memory. It lies in a file without a name in the cache's folder, so a crash
 * or a power cut leaves nothing behind. */
#pragma once

#include "base/slice.h"

/* A zeroed one is closed. */
typedef struct {
    bool is_open;
    int file;
    uint64_t size;
} Download;

/* False where the folder cannot be written, or its file system has no such files. */
bool download_open(Download *download, const char *folder);
bool download_write(Download *download, Slice bytes);
/* A descriptor for reading alone, or -1. */
int download_reopen(const Download *download);
/* Gives it a name, which must be free. */
bool download_link(const Download *download, const char *path);
void download_close(Download *download);
