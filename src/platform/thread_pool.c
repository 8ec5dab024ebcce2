#include "platform/thread_pool.h"

#include <sched.h>
#include <signal.h>

/* Below the first, waking a thread takes longer than its help saves. */
enum { LEAST_PIXELS = 160 << 10, STRIP_PIXELS = 32 << 10 };
/* A strip's height is a multiple of it, so that two cores seldom write to one cache line of a turned screen.
 */
enum { STRIP_ROWS = 16 };

int thread_pool_count_cores(void) {
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0)
        return 1;
    return int_clamp(CPU_COUNT(&cores), 1, THREAD_POOL_MOST_CORES);
}

/* With the lock held, which it lets go of for each strip. */
static void take_strips(ThreadPool *threads) {
    while (threads->rest.height > 0) {
        Rect strip = threads->rest;
        strip.height = int_min(strip.height, (STRIP_PIXELS / strip.width / STRIP_ROWS + 1) * STRIP_ROWS);
        threads->rest.y += strip.height;
        threads->rest.height -= strip.height;
        threads->under_way++;
        pthread_mutex_unlock(&threads->lock);
        threads->work(threads->context, strip);
        pthread_mutex_lock(&threads->lock);
        threads->under_way--;
    }
}

static void *serve(void *context) {
    ThreadPool *threads = context;
    pthread_mutex_lock(&threads->lock);
    for (take_strips(threads); !threads->is_closing; take_strips(threads)) {
        pthread_cond_signal(&threads->is_done);
        pthread_cond_wait(&threads->has_work, &threads->lock);
    }
    pthread_mutex_unlock(&threads->lock);
    return NULL;
}

/* It does with as many threads as it gets. They inherit the mask, so signals stay with their owner. */
static void start(ThreadPool *threads) {
    enum { STACK_BYTES = 256 << 10 };
    *threads = (ThreadPool){.has_started = true,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .has_work = PTHREAD_COND_INITIALIZER,
                            .is_done = PTHREAD_COND_INITIALIZER};
    sigset_t outer, before;
    sigfillset(&outer);
    sigdelset(&outer, SIGSEGV);
    sigdelset(&outer, SIGBUS);
    pthread_sigmask(SIG_BLOCK, &outer, &before);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    for (int others = thread_pool_count_cores() - 1; others > 0; others--)
        threads->thread_count +=
            pthread_create(&threads->threads[threads->thread_count], &attributes, serve, threads) == 0;
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void thread_pool_share(ThreadPool *threads, Rect area, StripWork work, const void *context) {
    if (rect_is_empty(area))
        return;
    if (!threads || (int64_t)area.width * area.height < LEAST_PIXELS) {
        work(context, area);
        return;
    }
    if (!threads->has_started)
        start(threads);
    pthread_mutex_lock(&threads->lock);
    threads->work = work;
    threads->context = context;
    threads->rest = area;
    pthread_cond_broadcast(&threads->has_work);
    /* A thread that is slow to wake finds nothing left, and is not waited for. */
    take_strips(threads);
    while (threads->under_way)
        pthread_cond_wait(&threads->is_done, &threads->lock);
    pthread_mutex_unlock(&threads->lock);
}

void thread_pool_close(ThreadPool *threads) {
    if (!threads->has_started)
        return;
    pthread_mutex_lock(&threads->lock);
    threads->is_closing = true;
    pthread_cond_broadcast(&threads->has_work);
    pthread_mutex_unlock(&threads->lock);
    for (int i = 0; i < threads->thread_count; i++)
        pthread_join(threads->threads[i], NULL);
    *threads = (ThreadPool){0};
}
