/* The other cores of a board, for loops over many pixels. Its threads start with the first such loop, and
 * sleep until the next. */
#pragma once

#include "base/geometry.h"

#include <pthread.h>

enum { THREAD_POOL_MOST_CORES = 4 };

/* It may write only to the pixels of `strip`, since other strips are worked on at the same time. */
typedef void (*StripWork)(const void *context, Rect strip);

/* A zeroed one has not started. Only one thread may give it work, and no copy of the process. */
typedef struct {
    bool has_started, is_closing;
    int thread_count;
    pthread_t threads[THREAD_POOL_MOST_CORES - 1];
    pthread_mutex_t lock;
    pthread_cond_t has_work, is_done;
    StripWork work;
    const void *context;
    Rect rest;     /* what nobody has taken yet */
    int under_way; /* strips */
} ThreadPool;

/* How many this process may run on, up to THREAD_POOL_MOST_CORES. */
int thread_pool_count_cores(void);

/* Returns when all of `area` is done. If that is small, or `threads` is NULL, it is one strip for this
 * thread.
 */
void thread_pool_share(ThreadPool *threads, Rect area, StripWork work, const void *context);
void thread_pool_close(ThreadPool *threads);
