/* Files and folders, read with system calls alone: stdio and opendir would allocate. Files are read, not
 * mapped, because a stick may be pulled at any moment. */
#pragma once

#include "base/diagnostics.h"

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
    LOAD_LACKS_PDF,
    LOAD_LACKS_VIDEO,
    LOAD_LACKS_IMPRESS,
    LOAD_LACKS_WRITER,
    LOAD_NOT_ALLOWED,
    LOAD_TOO_MANY,
    LOAD_NO_CONTENT,
    LOAD_ZIP_PASSWORD,
    LOAD_ZIP_DEFLATE64,
    LOAD_ZIP_BZIP2,
    LOAD_ZIP_LZMA,
    LOAD_ZIP_ZSTANDARD,
    LOAD_ZIP_PPMD,
    LOAD_ZIP_OTHER_METHOD,
    /* From here on, trying again may help, and the last good copy serves meanwhile. */
    LOAD_PENDING,
    LOAD_UNREACHABLE,
    LOAD_TIMED_OUT,
    LOAD_SERVER_FAULT,
    LOAD_BAD_HANDSHAKE,
    LOAD_CUT_SHORT,
    LOAD_EMPTY,
    LOAD_TOO_LARGE,
    LOAD_BAD_CERTIFICATE,
    LOAD_BAD_CA_FILE,
    LOAD_BAD_REDIRECT,
    LOAD_REDIRECT_LOOP,
    LOAD_NOT_PUBLIC,
    LOAD_BAD_ZIP,
    LOAD_NO_CURL,
} LoadStatus;

static inline bool load_status_may_pass(LoadStatus status) {
    return status >= LOAD_PENDING;
}

/* The server is away, and there is nothing for anybody to mend here. */
static inline bool load_status_is_outage(LoadStatus status) {
    return status >= LOAD_PENDING && status <= LOAD_CUT_SHORT;
}

/* How much it matters when one of a page's files has this fault. */
static inline Severity load_status_severity(LoadStatus status) {
    return status == LOAD_NOT_LOCAL || status == LOAD_PENDING ? SEVERITY_REMARK : SEVERITY_WARNING;
}

/* Completes "cannot open NAME: ". */
const char *load_status_text(LoadStatus status);
/* The same, naming the origin that a redirect was refused for, unless that is empty. */
typedef struct {
    char text[400];
} LoadFault;
LoadFault load_fault_of(LoadStatus status, const char *refused);

typedef struct {
    bool is_folder;
    uint64_t size;
    uint64_t version;  /* changes when the content may have */
    uint64_t identity; /* changes when it is another file, or on another disk */
    bool is_camera;    /* its content changes all the time, and its version does not */
} FileInfo;

/* A file that is to be read bit by bit, and may lie inside another. */
typedef struct {
    int descriptor; /* the receiver's to close; -1 if there is none */
    uint64_t offset, packed_size;
    bool is_deflated;
} FileSpan;

/* Only regular files and folders are LOAD_OK, so a FIFO or a device can hang nothing. */
LoadStatus file_info(const char *path, FileInfo *info);
/* Reads up to `capacity` bytes from the start. */
LoadStatus file_read(const char *path, char *buffer, size_t capacity, size_t *length);
/* To read it, and without waiting for a FIFO. -1 on failure. */
int file_open(const char *path);

/* A descriptor to read a copy of `bytes` from, or -1. */
int file_in_memory(Slice bytes);

/* Return false to stop. */
typedef bool (*NameVisitor)(void *context, Slice name);
LoadStatus folder_list(const char *path, NameVisitor visit, void *context);
/* With those above it, for this user alone. */
void folder_make(const char *folder);
