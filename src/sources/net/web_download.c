#include "sources/net/web_download.h"

#include "platform/replace.h"
#include "sources/sets/files.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    char text[32];
} OwnPath;

static OwnPath path_of(const Download *download) {
    OwnPath path;
    snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", download->file);
    return path;
}

bool download_open(Download *download, const char *folder) {
    folder_make(folder);
    int file = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    *download = (Download){file >= 0, file, 0};
    return download->is_open;
}

bool download_write(Download *download, Slice bytes) {
    download->size += bytes.length;
    return file_write(download->file, bytes);
}

int download_reopen(const Download *download) {
    return open(path_of(download).text, O_RDONLY | O_CLOEXEC);
}

/* By open(2), this way needs no privilege. */
bool download_link(const Download *download, const char *path) {
    return linkat(AT_FDCWD, path_of(download).text, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

void download_close(Download *download) {
    if (download->is_open)
        close(download->file);
    *download = (Download){0};
}
