#include "app/stop.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/time.h>
#include <unistd.h>

enum { PATIENCE_MICROSECONDS = 800000 };

static int stopped = -1;

static void end_now(int signal_number) {
    (void)signal_number;
    _exit(EXIT_SUCCESS);
}

static void ask_to_stop(int signal_number) {
    static volatile sig_atomic_t has_asked;
    int interrupted_errno = errno;
    (void)signal_number;
    if (!has_asked) {
        sigaction(SIGALRM, &(struct sigaction){.sa_handler = end_now}, NULL);
        setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = PATIENCE_MICROSECONDS}, NULL);
    }
    has_asked = true;
    eventfd_write(stopped, 1);
    errno = interrupted_errno;
}

int stop_catch_signals(void) {
    struct sigaction action = {.sa_handler = ask_to_stop, .sa_flags = SA_RESTART};
    stopped = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    return stopped;
}
