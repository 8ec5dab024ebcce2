#include "helpers/sandbox/sandbox.h"

#include "base/limits.h"
#include "base/slice.h"
#include "base/writer.h"
#include "media/jobs/protocol.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/capability.h>
#include <linux/landlock.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#define READABLE_PATHS \
    "/usr/lib /usr/local/lib /lib /etc/ld.so.cache /etc/fonts /usr/share/fonts /usr/local/share/fonts " \
    "/usr/share/fontconfig /var/cache/fontconfig /usr/share/mime /usr/share/libthai /usr/share/poppler"

/* A name that this architecture lacks is passed over. */
#define HARMLESS_CALLS \
    "read readv pread64 write writev lseek _llseek close dup recvmsg send sendto " \
    "fstat fstat64 newfstatat fstatat64 statx stat stat64 fstatfs fstatfs64 access faccessat faccessat2 " \
    "readlink readlinkat getdents64 getcwd fadvise64 fadvise64_64 " \
    "brk mmap mmap2 munmap mremap mprotect madvise " \
    "futex futex_time64 set_robust_list rseq sched_yield sched_getaffinity membarrier " \
    "rt_sigaction rt_sigprocmask rt_sigreturn sigreturn sigaltstack restart_syscall " \
    "clock_gettime clock_gettime64 gettimeofday clock_nanosleep clock_nanosleep_time64 nanosleep " \
    "poll ppoll ppoll_time64 eventfd2 getrandom sysinfo uname getrlimit ugetrlimit " \
    "getpid gettid getuid geteuid getgid getegid getuid32 geteuid32 getgid32 getegid32 exit exit_group"

#define WORKSHOP_CALLS \
    "open openat mkdir mkdirat rmdir unlink unlinkat rename renameat renameat2 pwrite64 ftruncate ftruncate64 " \
    "fsync fdatasync sendfile sendfile64 lstat lstat64 statfs statfs64 fcntl fcntl64 umask pipe pipe2 " \
    "sched_getparam sched_getscheduler sched_get_priority_min sched_get_priority_max"

/* What it has before its first request does not count against its limit. */
static rlim_t memory_in_use(void) {
    char buffer[256];
    int file = open("/proc/self/statm", O_RDONLY);
    if (file < 0)
        return 0;
    ssize_t got = read(file, buffer, sizeof buffer);
    close(file);
    /* By proc(5), the sixth number counts the pages of data and stack. */
    Slice numbers = {buffer, got > 0 ? (size_t)got : 0};
    for (int skipped = 0; skipped < 5; skipped++)
        slice_cut_word(&numbers);
    numbers = slice_trim_start(numbers);
    double pages = 0;
    slice_cut_number(&numbers, &pages);
    return (rlim_t)pages * (rlim_t)sysconf(_SC_PAGESIZE);
}

/* Unlike RLIMIT_AS, RLIMIT_DATA leaves out libraries' code, mapped input and the shared output. */
static bool limit_resources(size_t memory_limit) {
    struct rlimit limit;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){256, 256});
    rlim_t wanted = memory_in_use() + memory_limit;
    setrlimit(RLIMIT_DATA, &(struct rlimit){wanted, wanted});
    /* qemu-user claims success and does nothing. */
    return getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_max <= wanted;
}

static void allow_path(int rules, Slice name, uint64_t rights) {
    char path[LIMIT_URL_BYTES];
    string_set(path, sizeof path, name);
    struct landlock_path_beneath_attr rule = {rights, open(path, O_PATH | O_DIRECTORY)};
    if (rule.parent_fd < 0)
        rule = (struct landlock_path_beneath_attr){
            rights & (LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_WRITE_FILE), open(path, O_PATH)};
    if (rule.parent_fd < 0)
        return;
    syscall(SYS_landlock_add_rule, rules, LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
    close(rule.parent_fd);
}

#define READING (LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR)
#define WRITING \
    (LANDLOCK_ACCESS_FS_WRITE_FILE | LANDLOCK_ACCESS_FS_MAKE_REG | LANDLOCK_ACCESS_FS_MAKE_DIR | \
     LANDLOCK_ACCESS_FS_REMOVE_FILE | LANDLOCK_ACCESS_FS_REMOVE_DIR)

static void allow_reading(int rules, const char *list) {
    for (Slice paths = slice_of(list); paths.length;)
        allow_path(rules, slice_cut_word(&paths), READING);
}

static bool limit_files(const Workshop *workshop, bool has_devices) {
    /* All the rights of Landlock's first version. Seccomp covers those that came later. */
    struct landlock_ruleset_attr handled = {.handled_access_fs = 2 * LANDLOCK_ACCESS_FS_MAKE_SYM - 1};
    int rules = (int)syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0);
    if (rules < 0)
        return false;
    allow_reading(rules, READABLE_PATHS);
    /* FFmpeg looks through /dev for their names. */
    if (has_devices)
        allow_path(rules, SLICE("/dev"), LANDLOCK_ACCESS_FS_READ_DIR);
    if (workshop) {
        allow_reading(rules, workshop->readable);
        allow_path(rules, slice_of(workshop->installation), READING);
        allow_path(rules, slice_of(workshop->folder), READING | WRITING);
    }
    bool is_limited = syscall(SYS_landlock_restrict_self, rules, 0) == 0;
    close(rules);
    return is_limited;
}

static void allow_if(scmp_filter_ctx filter, int call, unsigned argument, uint32_t mask, uint32_t value) {
    seccomp_rule_add(filter, SCMP_ACT_ALLOW, call, 1, SCMP_CMP(argument, SCMP_CMP_MASKED_EQ, mask, value));
}

/* Any other call fails, and does not kill: libraries try things that they can do without. */
static bool limit_calls(const Workshop *workshop, bool has_devices) {
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(EPERM));
    if (!filter)
        return false;
    for (Slice names = slice_of(workshop ? HARMLESS_CALLS " " WORKSHOP_CALLS : HARMLESS_CALLS);
         names.length;) {
        char name[32];
        string_set(name, sizeof name, slice_cut_word(&names));
        seccomp_rule_add(filter, SCMP_ACT_ALLOW, seccomp_syscall_resolve_name(name), 0);
    }
    allow_if(filter, SCMP_SYS(openat), 2, O_ACCMODE | O_CREAT | O_TRUNC, O_RDONLY);
    allow_if(filter, SCMP_SYS(open), 1, O_ACCMODE | O_CREAT | O_TRUNC, O_RDONLY);
    if (has_devices)
        seccomp_rule_add(filter, SCMP_ACT_ALLOW, SCMP_SYS(ioctl), 0);
    allow_if(filter, SCMP_SYS(clone), 0, CLONE_THREAD, CLONE_THREAD);
    allow_if(filter, SCMP_SYS(prctl), 0, UINT32_MAX, PR_SET_NAME);
    /* These two only upon itself. */
    allow_if(filter, SCMP_SYS(prlimit64), 0, UINT32_MAX, 0);
    allow_if(filter, SCMP_SYS(tgkill), 0, UINT32_MAX, (uint32_t)getpid());
    for (uint32_t command = F_GETFD; command <= F_GETFL; command++) {
        allow_if(filter, SCMP_SYS(fcntl), 1, UINT32_MAX, command);
        allow_if(filter, SCMP_SYS(fcntl64), 1, UINT32_MAX, command);
    }
    /* Its flags lie behind a pointer, out of a filter's sight. This answer makes the C library use clone. */
    seccomp_rule_add(filter, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(clone3), 0);
    bool is_limited = seccomp_load(filter) == 0;
    seccomp_release(filter);
    return is_limited;
}

static uint32_t raise_all(size_t memory_limit, const Workshop *workshop, bool has_devices) {
    /* Root could otherwise lift its own limits. */
    syscall(SYS_capset, &(struct __user_cap_header_struct){_LINUX_CAPABILITY_VERSION_3, 0},
            (struct __user_cap_data_struct[_LINUX_CAPABILITY_U32S_3]){{0}});
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    uint32_t missing = limit_resources(memory_limit) ? 0 : SANDBOX_MEMORY;
    missing |= limit_files(workshop, has_devices) ? 0 : SANDBOX_LANDLOCK;
    missing |= limit_calls(workshop, has_devices) ? 0 : SANDBOX_SECCOMP;
    return missing;
}

uint32_t sandbox_enter_around(size_t memory_limit, const Workshop *workshop) {
    return raise_all(memory_limit, workshop, false);
}

uint32_t sandbox_enter(size_t memory_limit, bool has_devices) {
    return raise_all(memory_limit, NULL, has_devices);
}
