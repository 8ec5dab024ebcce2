#include "platform/replace.h"

#include "base/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <unistd.h>

bool file_write(int file, Slice bytes) {
    while (bytes.length) {
        ssize_t written = write(file, bytes.data, bytes.length);
        if (written < 0 && errno != EINTR)
            return false;
        bytes = slice_skip(bytes, written < 0 ? 0 : (size_t)written);
    }
    return true;
}

/* Until then, the new name may be lost though the file is not. */
static int sync_folder_of(const char *path) {
    char copy[2 * LIMIT_URL_BYTES];
    snprintf(copy, sizeof copy, "%s", path);
    int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return errno;
    /* Some file systems, as a network's, have no such thing. */
    int fault = fsync(folder) == 0 || errno == EINVAL ? 0 : errno;
    close(folder);
    return fault;
}

static int give_up(const char *draft, int file) {
    int fault = errno;
    close(file);
    unlink(draft);
    return fault;
}

int file_replace_by(const char *path, const char *draft, int file) {
    if (fsync(file) != 0 || rename(draft, path) != 0)
        return give_up(draft, file);
    close(file);
    return sync_folder_of(path);
}

int file_replace(const char *path, const char *draft, mode_t mode, Slice bytes) {
    int file = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, mode);
    if (file < 0)
        return errno;
    return file_write(file, bytes) ? file_replace_by(path, draft, file) : give_up(draft, file);
}
