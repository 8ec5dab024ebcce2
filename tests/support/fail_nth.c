/* Preloaded, this makes one operation on the files under $FAIL_UNDER fail as a broken disk would. The file
 * $FAIL_COUNTER holds a number, which each such operation of any of Placard's programs counts down. The one
 * that reaches 0 fails. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's names are reserved */

static atomic_int *counter;
static const char *folder;

__attribute__((constructor)) static void start(void) {
    const char *path = getenv("FAIL_COUNTER");
    folder = getenv("FAIL_UNDER");
    if (!path || !folder || strncmp(program_invocation_short_name, "placard", strlen("placard")) != 0)
        return;
    int file = (int)syscall(SYS_openat, AT_FDCWD, path, O_RDWR);
    void *memory = mmap(NULL, sizeof *counter, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    counter = memory == MAP_FAILED ? NULL : memory;
    close(file);
}

static bool fails_at(const char *path) {
    bool fails = counter && !strncmp(path, folder, strlen(folder)) && --*counter == 0;
    if (fails)
        errno = EIO;
    return fails;
}

static bool fails_on(int file) {
    char link[32], path[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    return counter && readlink(link, path, sizeof path - 1) > 0 && fails_at(path);
}

#define REAL(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))

int open64(const char *path, int flags, ...) {
    va_list more;
    va_start(more, flags);
    int mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(more, int) : 0;
    va_end(more);
    return fails_at(path) ? -1 : REAL(open64)(path, flags, mode);
}
/* NOLINTNEXTLINE(bugprone-reserved-identifier): what _FORTIFY_SOURCE calls */
int __open64_2(const char *path, int flags) {
    return open64(path, flags);
}
/* Half of it gets through first. */
ssize_t write(int file, const void *bytes, size_t count) {
    bool fails = fails_on(file);
    ssize_t written = syscall(SYS_write, file, bytes, fails ? count / 2 : count);
    if (fails)
        errno = ENOSPC;
    return fails ? -1 : written;
}
ssize_t read(int file, void *bytes, size_t count) {
    return fails_on(file) ? -1 : syscall(SYS_read, file, bytes, count);
}
ssize_t pread64(int file, void *bytes, size_t count, off64_t offset) {
    return fails_on(file) ? -1 : REAL(pread64)(file, bytes, count, offset);
}
int fsync(int file) {
    return fails_on(file) ? -1 : REAL(fsync)(file);
}
int ftruncate64(int file, off64_t size) {
    return fails_on(file) ? -1 : REAL(ftruncate64)(file, size);
}
int rename(const char *from, const char *to) {
    return fails_at(to) ? -1 : REAL(rename)(from, to);
}
int mkdir(const char *path, mode_t mode) {
    return fails_at(path) ? -1 : REAL(mkdir)(path, mode);
}
int unlink(const char *path) {
    return fails_at(path) ? -1 : REAL(unlink)(path);
}
int stat64(const char *path, struct stat64 *status) {
    return fails_at(path) ? -1 : REAL(stat64)(path, status);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
