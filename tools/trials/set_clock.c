/* Preloaded: at SIGUSR2 the time of day moves on by a second and a half, as if a time server had corrected
 * it. */
#include <signal.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t is_corrected;

static void correct(int signal_number) {
    (void)signal_number;
    is_corrected = 1;
}

__attribute__((constructor)) static void listen_for_signal(void) {
    signal(SIGUSR2, correct);
}

int read_clock(clockid_t clock, struct timespec *time) __asm__("clock_gettime");
int read_clock(clockid_t clock, struct timespec *time) {
    const long second = 1000000000;
    int result = (int)syscall(SYS_clock_gettime, clock, time);
    if (clock == CLOCK_REALTIME && is_corrected) {
        long nanoseconds = time->tv_nsec + second / 2;
        *time = (struct timespec){time->tv_sec + 1 + nanoseconds / second, nanoseconds % second};
    }
    return result;
}
