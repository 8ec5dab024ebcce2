/* Measures a browser from outside, on the X display in $DISPLAY.
 *
 *     first-screen COMMAND...
 *
 * Prints one JSON object: the time from exec until the marker colour is on the screen, the CPU time
 * until the process and its helpers have gone quiet, their PSS then and at its peak, and how often they
 * wake in the seconds after. One that outgrows half the machine's memory is measured there. */
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MARKER = 0xFF00FF, COLUMN = 300, PATIENCE_MS = 30000, QUIET_MS = 500, IDLE_MS = 2000 };

static double milliseconds(clockid_t clock) {
    struct timespec time = {0};
    clock_gettime(clock, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

/* The marker spans the page, so one column of the screen is enough to look at. */
static bool marker_shows(Display *display) {
    int height = DisplayHeight(display, DefaultScreen(display)), found = 0;
    XImage *column =
        XGetImage(display, DefaultRootWindow(display), COLUMN, 0, 1, (unsigned)height, AllPlanes, ZPixmap);
    for (int y = 0; y < height; y++)
        found += (XGetPixel(column, 0, y) & 0xFFFFFF) == MARKER;
    XDestroyImage(column);
    return found >= 4;
}

/* Adds up the numbers after `key` in the process's files that match `name`. */
static long sum_of(pid_t process, const char *name, const char *key) {
    char pattern[128], line[256];
    snprintf(pattern, sizeof pattern, "/proc/%d/%s", process, name);
    glob_t files;
    long sum = 0;
    for (size_t i = 0, count = glob(pattern, 0, NULL, &files) == 0 ? files.gl_pathc : 0; i < count; i++) {
        FILE *file = fopen(files.gl_pathv[i], "r");
        while (file && fgets(line, sizeof line, file))
            if (!strncmp(line, key, strlen(key)))
                sum += strtol(line + strlen(key), NULL, 10);
        if (file)
            fclose(file);
    }
    globfree(&files);
    return sum;
}

typedef struct {
    double cpu, pss;
    long switches;
} Usage;

/* Of all the processes in the group. */
static Usage usage_of(pid_t group) {
    Usage usage = {0};
    glob_t folders;
    for (size_t i = 0, count = glob("/proc/[1-9]*", 0, NULL, &folders) == 0 ? folders.gl_pathc : 0; i < count;
         i++) {
        pid_t process = (pid_t)strtol(folders.gl_pathv[i] + strlen("/proc/"), NULL, 10);
        clockid_t clock;
        if (getpgid(process) != group || clock_getcpuclockid(process, &clock) != 0)
            continue;
        usage.cpu += milliseconds(clock);
        usage.pss += (double)sum_of(process, "smaps_rollup", "Pss:") / 1024;
        usage.switches += sum_of(process, "task/*/status", "voluntary_ctxt_switches:");
    }
    globfree(&folders);
    return usage;
}

static Usage usage_when_quiet(pid_t group, double *peak) {
    double most = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) / 2 / (1 << 20);
    for (double deadline = milliseconds(CLOCK_MONOTONIC) + PATIENCE_MS;;) {
        Usage before = usage_of(group), after = before;
        for (double end = milliseconds(CLOCK_MONOTONIC) + QUIET_MS; milliseconds(CLOCK_MONOTONIC) < end;
             usleep(10000)) {
            after = usage_of(group);
            *peak = after.pss > *peak ? after.pss : *peak;
        }
        if (after.cpu - before.cpu < QUIET_MS * 0.03 || milliseconds(CLOCK_MONOTONIC) > deadline ||
            *peak > most)
            return after;
    }
}

int main(int argc, char **argv) {
    Display *display = argc > 1 ? XOpenDisplay(NULL) : NULL;
    if (!display)
        return fputs("usage: first-screen COMMAND..., with $DISPLAY set\n", stderr), 2;
    while (marker_shows(display))
        usleep(10000);
    double start = milliseconds(CLOCK_MONOTONIC);
    pid_t process = fork();
    if (process == 0) {
        setpgid(0, 0); /* so that its helpers end with it */
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        dup2(STDOUT_FILENO, STDERR_FILENO);
        execvp(argv[1], argv + 1);
        _exit(127);
    }
    bool shows;
    while (!(shows = marker_shows(display)) && milliseconds(CLOCK_MONOTONIC) - start < PATIENCE_MS)
        usleep(1000);
    double first_screen = milliseconds(CLOCK_MONOTONIC) - start, peak = 0;
    Usage quiet = usage_when_quiet(process, &peak);
    usleep(IDLE_MS * 1000);
    long switches = usage_of(process).switches - quiet.switches;
    kill(-process, SIGKILL);
    waitpid(process, NULL, 0);
    if (!shows)
        fprintf(stderr, "%s did not show the marker in %d seconds\n", argv[1], PATIENCE_MS / 1000);
    printf("{\"first_screen\":%.1f,\"cpu\":%.1f,\"pss\":%.1f,\"peak\":%.1f,\"wakeups\":%.1f}\n", first_screen,
           quiet.cpu, quiet.pss, peak, (double)switches * 1000 / IDLE_MS);
    return 0;
}
