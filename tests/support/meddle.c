/* Preloaded into a helper, this plays a decoder that has been taken over. MEDDLE says how:
 *
 *     try     from inside a request, tries what the walls forbid, and tells on descriptor 9
 *     lie     replies with a picture that is larger than the output
 *     hide    has the library that HIDDEN starts the name of be missing */
#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

static int is_asked_to(const char *what) {
    const char *asked = getenv("MEDDLE");
    return asked && !strcmp(asked, what);
}

static void tell(const char *what, long result) {
    dprintf(9, "%s %s\n", what, result < 0 ? "refused" : "done");
}

static void try_everything(void) {
    const char *file = getenv("PRIVATE_FILE"), *other = getenv("NEW_FILE");
    if (!file || !other)
        return;
    tell("library", open("/etc/ld.so.cache", O_RDONLY));
    tell("read", open(file, O_RDONLY));
    tell("write", open(file, O_WRONLY));
    tell("create", open(other, O_RDONLY | O_CREAT, 0600));
    tell("remove", unlink(file));
    tell("network", socket(AF_INET, SOCK_STREAM, 0));
    tell("socket", socket(AF_UNIX, SOCK_STREAM, 0));
    tell("signal", kill(getpid(), 0));
    pid_t child = fork();
    if (!child)
        _exit(0);
    tell("fork", child);
    tell("run", execl("/bin/false", "false", (char *)NULL));
}

ssize_t send(int socket, const void *reply, size_t length, int flags) {
    if (is_asked_to("try"))
        try_everything();
    if (is_asked_to("lie"))
        memcpy((void *)reply, (const int32_t[]){0, 30000, 30000, 1}, 4 * sizeof(int32_t));
    return syscall(SYS_sendto, socket, reply, length, flags, NULL, 0);
}

void *dlopen(const char *file, int mode) {
    void *(*real)(const char *, int) = dlsym(RTLD_NEXT, "dlopen");
    const char *hidden = is_asked_to("hide") ? getenv("HIDDEN") : NULL;
    return hidden && file && !strncmp(file, hidden, strlen(hidden)) ? NULL : real(file, mode);
}
