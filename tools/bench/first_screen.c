/* Measures a browser from outside, on the X display in $DISPLAY, whose pixels Xvfb keeps in the file
 * $FRAMEBUFFER.
 *
 *     first-screen COMMAND...
 *
 * Prints one JSON object: the times from exec until the marker colour is on the screen and until the screen
 * last changed; the CPU time until all has gone quiet; the PSS then and at its peak; the wake-ups a second
 * after that; and the most processes at once. One that outgrows half the machine's memory is measured there.
 * With $SKIPS_WAKEUPS set it does not wait to count those, and leaves them out.
 *
 * The kernel counts CPU time and wake-ups for every thread and child process, those that have ended too. That
 * needs root, or kernel.perf_event_paranoid at 1 or less. */
#include <dirent.h>
#include <fcntl.h>
#include <linux/perf_event.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { WIDTH = 1280, HEIGHT = 720, SCREEN_BYTES = WIDTH * HEIGHT * 4, MARKER = 0xFF00FF, COLUMN = 300 };
/* The bits of a colour that a photo has right. */
enum { JPEG_KEEPS = 0xF8F8F8 };
enum { PATIENCE_MS = 30000, QUIET_MS = 500, IDLE_MS = 2000, MEMORY_INTERVAL_MS = 10, MOST_PROCESSES = 256 };

typedef struct {
    const uint32_t *pixels;
    uint32_t last_seen[WIDTH * HEIGHT];
    int cpu_counter, switch_counter;
    double start, first_screen, finished, measured_at, pss, peak;
    int most_processes;
} Run;

static double now(void) {
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

/* An XWD file ends with its pixels. */
static const uint32_t *map_screen(const char *path) {
    int file = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    off_t size = lseek(file, 0, SEEK_END);
    char *bytes =
        size >= SCREEN_BYTES ? mmap(NULL, (size_t)size, PROT_READ, MAP_SHARED, file, 0) : MAP_FAILED;
    return bytes == MAP_FAILED ? NULL : (const uint32_t *)(void *)(bytes + size - SCREEN_BYTES);
}

/* The marker spans the page, so one column of the screen is enough to look at. */
static bool marker_shows(const uint32_t *pixels) {
    int found = 0;
    for (int y = 0; y < HEIGHT; y++)
        found += (pixels[y * WIDTH + COLUMN] & JPEG_KEEPS) == (MARKER & JPEG_KEEPS);
    return found >= 4;
}

/* It counts in the children of this process, from their exec on. */
static int open_counter(uint64_t what) {
    struct perf_event_attr event = {.type = PERF_TYPE_SOFTWARE,
                                    .size = sizeof event,
                                    .config = what,
                                    .disabled = 1,
                                    .inherit = 1,
                                    .enable_on_exec = 1};
    return (int)syscall(SYS_perf_event_open, &event, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
}

static double read_counter(int counter) {
    uint64_t count = 0;
    return read(counter, &count, sizeof count) == sizeof count ? (double)count : 0;
}

/* The number after `key` in one of the process's files, or 0. */
static long number_in(pid_t process, const char *name, const char *key) {
    char path[64], line[256];
    long number = 0;
    snprintf(path, sizeof path, "/proc/%d/%s", process, name);
    FILE *file = fopen(path, "r");
    while (file && !number && fgets(line, sizeof line, file))
        if (!strncmp(line, key, strlen(key)))
            number = strtol(line + strlen(key), NULL, 10);
    if (file)
        fclose(file);
    return number;
}

/* Orphans become this process's children, so none escapes by leaving its parent or its group. */
static bool is_descendant(pid_t process) {
    while (process > 1 && process != getpid())
        process = (pid_t)number_in(process, "status", "PPid:");
    return process == getpid();
}

static int find_descendants(pid_t found[MOST_PROCESSES]) {
    int count = 0;
    DIR *folder = opendir("/proc");
    for (struct dirent *entry; count < MOST_PROCESSES && (entry = readdir(folder));) {
        pid_t process = (pid_t)strtol(entry->d_name, NULL, 10);
        if (process != getpid() && is_descendant(process))
            found[count++] = process;
    }
    closedir(folder);
    return count;
}

static void measure_memory(Run *run) {
    pid_t processes[MOST_PROCESSES];
    int count = find_descendants(processes);
    run->pss = 0;
    for (int i = 0; i < count; i++)
        run->pss += (double)number_in(processes[i], "smaps_rollup", "Pss:") / 1024;
    if (run->pss > run->peak)
        run->peak = run->pss;
    if (count > run->most_processes)
        run->most_processes = count;
    run->measured_at = now();
}

static void watch_screen(Run *run) {
    double time = now() - run->start;
    if (!memcmp(run->last_seen, run->pixels, SCREEN_BYTES))
        return;
    memcpy(run->last_seen, run->pixels, SCREEN_BYTES);
    run->finished = time;
}

/* Returns the milliseconds of CPU time until then. */
static double watch_until_quiet(Run *run) {
    double most = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) / 2 / (1 << 20);
    for (;;) {
        double before = read_counter(run->cpu_counter) / 1e6, begun = now();
        for (; now() < begun + QUIET_MS; usleep(1000)) {
            watch_screen(run);
            if (now() >= run->measured_at + MEMORY_INTERVAL_MS)
                measure_memory(run);
        }
        double after = read_counter(run->cpu_counter) / 1e6;
        bool is_quiet = after - before < QUIET_MS * 0.03 && run->start + run->finished < begun;
        if (is_quiet || now() > run->start + PATIENCE_MS || run->peak > most)
            return after;
    }
}

static void start(char **command) {
    if (fork() != 0)
        return;
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
    dup2(STDOUT_FILENO, STDERR_FILENO);
    execvp(command[0], command);
    _exit(127);
}

static void end_descendants(void) {
    pid_t processes[MOST_PROCESSES];
    do
        for (int count = find_descendants(processes); count > 0; count--)
            kill(processes[count - 1], SIGKILL);
    while (wait(NULL) > 0);
}

int main(int argc, char **argv) {
    static Run run;
    run.pixels = argc > 1 ? map_screen(getenv("FRAMEBUFFER")) : NULL;
    if (!run.pixels)
        return fputs("usage: first-screen COMMAND..., with $DISPLAY and $FRAMEBUFFER set\n", stderr), 2;
    run.cpu_counter = open_counter(PERF_COUNT_SW_TASK_CLOCK);
    run.switch_counter = open_counter(PERF_COUNT_SW_CONTEXT_SWITCHES);
    if (run.cpu_counter < 0 || run.switch_counter < 0)
        return fputs("first-screen needs root, or `sysctl kernel.perf_event_paranoid=1`\n", stderr), 1;
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    while (marker_shows(run.pixels))
        usleep(10000);
    memcpy(run.last_seen, run.pixels, SCREEN_BYTES);

    run.start = now();
    start(argv + 1);
    while (!marker_shows(run.pixels) && now() - run.start < PATIENCE_MS)
        usleep(500);
    run.first_screen = now() - run.start;
    if (!marker_shows(run.pixels))
        fprintf(stderr, "%s did not show the marker in %d seconds\n", argv[1], PATIENCE_MS / 1000);
    double cpu = watch_until_quiet(&run);
    double switches = read_counter(run.switch_counter);
    bool counts_wakeups = !getenv("SKIPS_WAKEUPS");
    usleep(counts_wakeups ? IDLE_MS * 1000 : 0);
    switches = read_counter(run.switch_counter) - switches;
    end_descendants();
    if (counts_wakeups)
        printf("{\"wakeups\":%.1f,", switches * 1000 / IDLE_MS);
    else
        putchar('{');
    printf(
        "\"first_screen\":%.1f,\"finished\":%.1f,\"cpu\":%.1f,\"pss\":%.1f,\"peak\":%.1f,\"processes\":%d}\n",
        run.first_screen, run.finished, cpu, run.pss, run.peak, run.most_processes);
    return 0;
}
