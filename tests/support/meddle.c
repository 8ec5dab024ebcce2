/* Preloaded into a helper, this plays a decoder that has been taken over. MEDDLE says how:
 *
 *     try     from inside a request, tries what the sandbox forbid, and tells on descriptor 9
 *     lie     replies with a picture that is larger than the output
 *     garble  changes a few words of its replies and of their output, by the number in SEED
 *     stall   makes frames and sound for ever, for a cue that was never given
 *     hide    has the library that HIDDEN starts the name of be missing
 *
 * Preloaded into Placard, it plays a busy machine:
 *
 *     linger  loses its turn to each helper that it wakes, and is not woken by a timer that is far off */
#include "media/playback/video_protocol.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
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

static int32_t *output;
static size_t output_words;

void *mmap64(void *place, size_t size, int access, int flags, int file, off64_t offset) {
    void *memory =
        ((__typeof__(mmap64) *)dlsym(RTLD_NEXT, "mmap64"))(place, size, access, flags, file, offset);
    if (flags & MAP_SHARED && access & PROT_WRITE && memory != MAP_FAILED) {
        /* A view of its own, since the helper may have dropped this one by the time that it replies. */
        output = ((__typeof__(mmap64) *)dlsym(RTLD_NEXT, "mmap64"))(NULL, size, access, flags, file, offset);
        output_words = output == MAP_FAILED ? 0 : size / sizeof *output;
    }
    return memory;
}

/* What is read as numbers stands near the start. */
static void garble(int32_t *words, size_t count) {
    static const int32_t nasty[] = {0,     1,         -1,        2,          255,       65536,
                                    30000, INT32_MAX, INT32_MIN, 0x7FC00000, 0x7F7FFFFF};
    static unsigned state;
    const char *seed = getenv("SEED");
    state = state || !seed ? state : (unsigned)strtoul(seed, NULL, 10) * 2654435761u + 1;
    for (int changes = rand_r(&state) % 3 ? 0 : 1 + rand_r(&state) % 3; changes > 0 && count; changes--) {
        int32_t *word = &words[(size_t)rand_r(&state) % ((size_t)4 << rand_r(&state) % 8) % count];
        *word = rand_r(&state) % 3 ? nasty[(size_t)rand_r(&state) % (sizeof nasty / sizeof *nasty)]
                                   : *word ^ 1 << rand_r(&state) % 30;
    }
}

/* The first sign comes before either feed has started, so to wait here lets nothing of use get out. */
static void spoil_cue(DecoderRings *shared) {
    while (!shared->cue && !shared->is_dismissed)
        usleep(1000);
    shared->cue = UINT32_MAX;
}

ssize_t send(int socket, const void *reply, size_t length, int flags) {
    if (is_asked_to("try"))
        try_everything();
    if (is_asked_to("garble")) {
        garble((void *)reply, length / sizeof(int32_t));
        garble(output, output_words);
    }
    if (is_asked_to("lie"))
        memcpy((void *)reply, (const int32_t[]){0, 30000, 30000, 1}, 4 * sizeof(int32_t));
    ssize_t sent = syscall(SYS_sendto, socket, reply, length, flags, NULL, 0);
    if (is_asked_to("stall"))
        spoil_cue((DecoderRings *)output);
    return sent;
}

long syscall(long number, ...) {
    long words[6];
    va_list list;
    va_start(list, number);
    for (int i = 0; i < 6; i++)
        words[i] = va_arg(list, long);
    va_end(list);
    long (*real)(long, ...) = dlsym(RTLD_NEXT, "syscall");
    long result = real(number, words[0], words[1], words[2], words[3], words[4], words[5]);
    if (number == SYS_futex && (int)words[1] == FUTEX_WAKE && is_asked_to("linger"))
        usleep(100000);
    return result;
}

int poll(struct pollfd *watches, nfds_t count, int timeout) {
    bool is_far_off = timeout > 500 && is_asked_to("linger");
    return ((__typeof__(poll) *)dlsym(RTLD_NEXT, "poll"))(watches, count, is_far_off ? -1 : timeout);
}

/* What a fortified build calls instead. */
int __poll_chk(struct pollfd *watches, nfds_t count, int timeout, size_t room) { /* NOLINT */
    return poll(watches, count, timeout);
}

void *dlopen(const char *file, int mode) {
    void *(*real)(const char *, int) = dlsym(RTLD_NEXT, "dlopen");
    const char *hidden = is_asked_to("hide") ? getenv("HIDDEN") : NULL;
    return hidden && file && !strncmp(file, hidden, strlen(hidden)) ? NULL : real(file, mode);
}
