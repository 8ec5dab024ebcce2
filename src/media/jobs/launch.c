#include "media/jobs/launch.h"

#include "media/jobs/protocol.h"
#include "sources/sets/files.h"
#include "sources/sets/path.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

static bool is_program_in(Path path, Slice folder, const char *below, const char *program) {
    Path inner;
    return path_join(inner, sizeof inner, folder, slice_of(below)) &&
           path_join(path, sizeof(Path), slice_of(inner), slice_of(program)) && access(path, X_OK) == 0;
}

/* In a checkout it lies beside Placard's binary, and installed in libexec/placard/. */
bool launch_find(Path path, const char *program) {
    const char *chosen = getenv("PLACARD_HELPERS");
    if (chosen)
        return is_program_in(path, slice_of(chosen), ".", program);
    Path binary;
    ssize_t length = readlink("/proc/self/exe", binary, sizeof binary);
    Slice folder = path_folder((Slice){binary, length > 0 ? (size_t)length : 0});
    return is_program_in(path, folder, ".", program) ||
           is_program_in(path, path_folder(folder), "libexec/placard", program);
}

bool launch_can_find(const char *program) {
    Path path;
    return launch_find(path, program);
}

/* It inherits no secret through the environment, and no blocked signal. */
static pid_t spawn(const char *path, size_t memory_limit, int socket) {
    char limit[24];
    snprintf(limit, sizeof limit, "%zu", memory_limit);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, socket, HELPER_SOCKET);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addclosefrom_np(&actions, HELPER_SOCKET + 1);
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    pid_t process;
    int error = posix_spawn(&process, path, &actions, &attributes, (char *[]){(char *)path, limit, NULL},
                            (char *[]){"LC_ALL=C.UTF-8", "RAYON_NUM_THREADS=2", NULL});
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error ? 0 : process;
}

pid_t launch_helper(const char *program, size_t memory_limit, int *socket) {
    Path path;
    int ends[2];
    if (!launch_find(path, program) || socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return 0;
    pid_t process = spawn(path, memory_limit, ends[1]);
    close(ends[1]);
    if (!process)
        close(ends[0]);
    *socket = ends[0];
    return process;
}

/* The least of the limits in the files of this name, from the group up to the root. */
static double limit_of_group(const char *root, Slice group, const char *name) {
    double least = INFINITY;
    for (bool is_last = false; !is_last; group = path_folder(group)) {
        Path path;
        char digits[32];
        Slice text = {digits, 0};
        double limit;
        snprintf(path, sizeof path, "%s%.*s/%s", root, SLICE_ARGUMENTS(group), name);
        if (file_read(path, digits, sizeof digits, &text.length) == LOAD_OK &&
            slice_cut_number(&text, &limit))
            least = fmin(least, limit);
        is_last = group.length <= 1;
    }
    return least;
}

/* By cgroups(7), each line is "number:controllers:group", and version 2 has no controllers there. */
static double limit_of_own_groups(void) {
    char buffer[4096];
    Slice lines = {buffer, 0};
    double least = INFINITY;
    file_read("/proc/self/cgroup", buffer, sizeof buffer, &lines.length);
    while (lines.length) {
        Slice line = slice_cut(&lines, '\n');
        slice_cut(&line, ':');
        Slice controllers = slice_cut(&line, ':');
        if (!controllers.length)
            least = fmin(least, limit_of_group("/sys/fs/cgroup", line, "memory.max"));
        else if (slice_is(controllers, "memory"))
            least = fmin(least, limit_of_group("/sys/fs/cgroup/memory", line, "memory.limit_in_bytes"));
    }
    return least;
}

size_t launch_usual_memory_limit(void) {
    enum { SHARES = 4, LEAST = 64 << 20, MOST = 512 << 20 };
    double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return (size_t)fmax(LEAST, fmin(MOST, fmin(machine, limit_of_own_groups()) / SHARES));
}
