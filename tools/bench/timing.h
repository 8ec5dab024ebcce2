/* What the programs that time the engine share. */
#pragma once

#include "base/diagnostics.h"

#include <stdlib.h>
#include <time.h>

static inline double milliseconds_of(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

/* The CPU time of all the process's threads. */
static inline double now(void) {
    return milliseconds_of(CLOCK_PROCESS_CPUTIME_ID);
}

static inline void ignore(void *context, const Diagnostic *diagnostic) {
    (void)context;
    (void)diagnostic;
}

static inline int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static inline double median(double *times, size_t count) {
    qsort(times, count, sizeof *times, by_value);
    return times[count / 2];
}
