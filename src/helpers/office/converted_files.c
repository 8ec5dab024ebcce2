#include "helpers/office/converted_files.h"

#include "base/slice.h"
#include "platform/disk.h"
#include "platform/replace.h"

#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <glib.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

/* A file under its bare checksum is from a release that showed tracked deletions and kept no plan. */
bool converted_files_name(int input, bool is_text, OfficeDesk *desk) {
    GChecksum *sum = g_checksum_new(G_CHECKSUM_SHA256);
    guchar buffer[64 << 10];
    ssize_t got;
    for (off_t at = 0; (got = pread(input, buffer, sizeof buffer, at)) > 0; at += got)
        g_checksum_update(sum, buffer, got);
    snprintf(desk->name, sizeof desk->name, "%s%s.pdf", g_checksum_get_string(sum),
             is_text ? "-final" : "-steps");
    g_checksum_free(sum);
    return got == 0;
}

bool converted_files_has(const char *name) {
    /* This may fail: a disk that has become read-only still serves. */
    utimensat(AT_FDCWD, name, NULL, 0);
    return access(name, R_OK) == 0;
}

int converted_files_lock(void) {
    int folder = open(".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0)
        flock(folder, LOCK_EX);
    return folder;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    (void)place;
    remove(path);
    return 0;
}

void converted_files_end_work(void) {
    enum { OPEN_FOLDERS = 16 };
    nftw(CONVERTED_FILES_WORK, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

bool converted_files_begin_work(int input, const char *path) {
    enum { STEP = 16 << 20 };
    converted_files_end_work();
    int copy = mkdir(CONVERTED_FILES_WORK, 0700) == 0
                   ? open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600)
                   : -1;
    if (copy < 0)
        return false;
    ssize_t sent;
    for (off_t at = 0; (sent = sendfile(copy, input, &at, STEP)) > 0;)
        continue;
    return close(copy) == 0 && sent == 0;
}

bool converted_files_keep(const char *path, const char *name) {
    struct stat status;
    int file = open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return false;
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode))
        return file_replace_by(name, path, file) == 0;
    close(file);
    return false;
}

typedef struct {
    uint64_t bytes;
    char oldest[256]; /* empty if there is none */
} Stock;

static Stock take_stock(const char *kept) {
    Stock stock = {0};
    time_t oldest_use = 0;
    DIR *folder = opendir(".");
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        struct stat status;
        if (!slice_ends_with(slice_of(entry->d_name), ".pdf") || stat(entry->d_name, &status) != 0)
            continue;
        stock.bytes += (uint64_t)status.st_size;
        if (!strcmp(entry->d_name, kept) || (stock.oldest[0] && status.st_mtime >= oldest_use))
            continue;
        oldest_use = status.st_mtime;
        snprintf(stock.oldest, sizeof stock.oldest, "%s", entry->d_name);
    }
    if (folder)
        closedir(folder);
    return stock;
}

void converted_files_trim(uint64_t most_bytes, const char *kept) {
    for (;;) {
        Stock stock = take_stock(kept);
        if ((stock.bytes <= most_bytes && !disk_lacking(".", 0)) || unlink(stock.oldest) != 0)
            return;
    }
}
