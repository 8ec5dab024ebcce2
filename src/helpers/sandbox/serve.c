#include "helpers/sandbox/serve.h"

#include "base/poison.h"
#include "helpers/sandbox/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

/* Many libraries abort or crash when they get no memory. */
static void die(int signal_number) {
    _exit(errno == ENOMEM ? HELPER_EXIT_NO_MEMORY : 128 + signal_number);
}

/* The screen comes first, for the processor and when the kernel must kill for memory. */
static void step_back(void) {
    enum { NICENESS = 5 };
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setpriority(PRIO_PROCESS, 0, NICENESS);
    int score = open("/proc/self/oom_score_adj", O_WRONLY);
    if (score < 0)
        return;
    (void)!write(score, "1000", 4);
    close(score);
}

static void spare_memory(void) {
    enum { THREAD_STACK = 1 << 20, LARGE_BLOCK = 128 << 10 };
    mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
    mallopt(M_ARENA_MAX, 1);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK);
    pthread_setattr_default_np(&attributes);
    pthread_attr_destroy(&attributes);
}

/* Libraries chatter, and the log is not theirs to write to. A sanitizer's report is wanted, though. */
static void fall_silent(void) {
    if (POISON_GAP)
        return;
    dup2(STDOUT_FILENO, STDERR_FILENO);
    const struct sigaction dying = {.sa_handler = die};
    sigaction(SIGABRT, &dying, NULL);
    sigaction(SIGSEGV, &dying, NULL);
    sigaction(SIGTRAP, &dying, NULL);
}

bool serve_receive(HelperRequest *request, int descriptors[2]) {
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(2 * sizeof(int))];
    struct msghdr message = {.msg_iov = &(struct iovec){request, sizeof *request},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    if (recvmsg(HELPER_SOCKET, &message, 0) != sizeof *request)
        return false;
    const struct cmsghdr *rights = CMSG_FIRSTHDR(&message);
    if (!rights || rights->cmsg_len != CMSG_LEN(2 * sizeof(int)))
        return false;
    memcpy(descriptors, CMSG_DATA(rights), 2 * sizeof(int));
    return true;
}

static void run_with_output(Task *task, int output, void (*run)(const Task *)) {
    struct stat status;
    task->output_size = fstat(output, &status) == 0 ? (size_t)status.st_size : 0;
    task->output = mmap(NULL, task->output_size, PROT_READ | PROT_WRITE, MAP_SHARED, output, 0);
    if (task->output == MAP_FAILED)
        _exit(HELPER_EXIT_NO_MEMORY);
    errno = 0;
    run(task);
    munmap(task->output, task->output_size);
}

size_t serve_prepare(int argc, char **argv) {
    if (argc != 2) {
        fputs("This is a part of Placard, which starts it when it needs it.\n", stderr);
        _exit(2);
    }
    step_back();
    spare_memory();
    fall_silent();
    return (size_t)strtoull(argv[1], NULL, 10);
}

static _Noreturn void serve(int argc, char **argv, bool is_sandboxed, bool (*open_devices)(void),
                            void (*run)(const Task *task)) {
    size_t memory_limit = serve_prepare(argc, argv);
    bool has_devices = open_devices && open_devices();
    uint32_t sandbox_gaps = is_sandboxed ? sandbox_enter(memory_limit, has_devices) : 0;
    HelperRequest request;
    for (int descriptors[2]; serve_receive(&request, descriptors);) {
        HelperReply reply = {.sandbox_gaps = sandbox_gaps};
        run_with_output(
            &(Task){
                .request = &request, .input = descriptors[0], .memory_limit = memory_limit, .reply = &reply},
            descriptors[1], run);
        close(descriptors[0]);
        close(descriptors[1]);
        send(HELPER_SOCKET, &reply, sizeof reply, 0);
        malloc_trim(0);
    }
    _exit(0);
}

_Noreturn void serve_requests(int argc, char **argv, void (*run)(const Task *task)) {
    serve(argc, argv, true, NULL, run);
}

_Noreturn void serve_requests_with_devices(int argc, char **argv, bool (*open_devices)(void),
                                           void (*run)(const Task *task)) {
    serve(argc, argv, true, open_devices, run);
}

_Noreturn void serve_requests_without_sandbox(int argc, char **argv, void (*run)(const Task *task)) {
    serve(argc, argv, false, NULL, run);
}
