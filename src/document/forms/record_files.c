#include "document/forms/record_files.h"

#include "base/limits.h"
#include "platform/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int record_file_write_from(const char *path, size_t offset, Slice bytes) {
    int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (file < 0)
        return errno;
    int fault =
        ftruncate(file, (off_t)offset) == 0 && file_write(file, bytes) && fsync(file) == 0 ? 0 : errno;
    if (fault)
        (void)!ftruncate(file, (off_t)offset);
    close(file);
    return fault;
}

int record_file_replace(const char *path, Slice bytes) {
    char draft[LIMIT_URL_BYTES + 16];
    snprintf(draft, sizeof draft, "%s.new.csv", path);
    return file_replace(path, draft, 0600, bytes);
}

int record_file_set_aside(const char *path) {
    char other[LIMIT_URL_BYTES + 32];
    for (unsigned number = 1;; number++) {
        snprintf(other, sizeof other, "%.*s.%u.csv", (int)(strlen(path) - strlen(".csv")), path, number);
        if (access(other, F_OK) != 0)
            return rename(path, other) == 0 ? 0 : errno;
    }
}
