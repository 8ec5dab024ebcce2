/* Preloaded into Placard. Each time it answers a command, the number of allocations so far is
 * written to the file named by $ALLOCATION_COUNT. */
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

/* glibc's own allocator, under the names that it exports for just this. */
void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *real_realloc(void *memory, size_t size) __asm__("__libc_realloc");

static atomic_long allocations;

void *malloc(size_t size) {
    allocations++;
    return real_malloc(size);
}

void *calloc(size_t count, size_t size) {
    allocations++;
    return real_calloc(count, size);
}

void *realloc(void *memory, size_t size) {
    allocations++;
    return real_realloc(memory, size);
}

/* Placard answers each command with a write to its standard output, so the count goes out just before. */
ssize_t write(int descriptor, const void *buffer, size_t size) {
    const char *path = getenv("ALLOCATION_COUNT");
    if (descriptor == STDOUT_FILENO && path) {
        char text[32];
        int file = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
        syscall(SYS_write, file, text, (size_t)snprintf(text, sizeof text, "%ld", (long)allocations));
        close(file);
    }
    return syscall(SYS_write, descriptor, buffer, size);
}
