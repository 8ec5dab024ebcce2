#include "net/web_spill.h"

#include "base/replace.h"
#include "sets/files.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    char text[32];
} OwnPath;

static OwnPath path_of(const Spill *spill) {
    OwnPath path;
    snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", spill->file);
    return path;
}

bool spill_open(Spill *spill, const char *folder) {
    folder_make(folder);
    int file = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    *spill = (Spill){file >= 0, file, 0};
    return spill->is_open;
}

bool spill_write(Spill *spill, Slice bytes) {
    spill->size += bytes.length;
    return file_write(spill->file, bytes);
}

int spill_reopen(const Spill *spill) {
    return open(path_of(spill).text, O_RDONLY | O_CLOEXEC);
}

/* By open(2), this way needs no privilege. */
bool spill_link(const Spill *spill, const char *path) {
    return linkat(AT_FDCWD, path_of(spill).text, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

void spill_close(Spill *spill) {
    if (spill->is_open)
        close(spill->file);
    *spill = (Spill){0};
}
