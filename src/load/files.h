/* Files and folders, read with system calls alone: stdio and opendir would allocate. Nothing is ever
 * opened for writing, and files are read, not mapped, because a stick may be pulled at any moment. */
#pragma once

#include "base/arena.h"

typedef enum {
    LOAD_OK,
    LOAD_MISSING,
    LOAD_OUTSIDE,
    LOAD_FORBIDDEN,
    LOAD_NOT_A_FILE,
    LOAD_UNREADABLE,
    LOAD_TOO_LONG,
    LOAD_NOT_LOCAL,
    LOAD_UNSHOWABLE,
} LoadStatus;

/* Completes "cannot open NAME: ". */
const char *load_status_text(LoadStatus status);

typedef struct {
    bool is_folder;
    uint64_t size;
    uint64_t version;  /* changes when the content may have */
    uint64_t identity; /* changes when it is another file, or on another disk */
} FileInfo;

/* Only regular files and folders are LOAD_OK, so a FIFO or a device can hang nothing. */
LoadStatus file_info(const char *path, FileInfo *info);
/* Reads up to `capacity` bytes from the start. */
LoadStatus file_read(const char *path, char *buffer, size_t capacity, size_t *length);

/* Return false to stop. */
typedef bool (*NameVisitor)(void *context, Slice name);
LoadStatus folder_list(const char *path, NameVisitor visit, void *context);
