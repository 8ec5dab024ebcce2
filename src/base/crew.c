#include "base/crew.h"

#include <sched.h>
#include <signal.h>

/* Below the first, waking a thread takes longer than its help saves. */
enum { LEAST_PIXELS = 160 << 10, STRIP_PIXELS = 32 << 10 };
/* A strip's height is a multiple of it, so that two cores seldom write to one cache line of a turned screen.
 */
enum { STRIP_ROWS = 16 };

int crew_count_cores(void) {
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0)
        return 1;
    return int_clamp(CPU_COUNT(&cores), 1, CREW_MOST_CORES);
}

/* With the lock held, which it lets go of for each strip. */
static void take_strips(Crew *crew) {
    while (crew->rest.height > 0) {
        Rect strip = crew->rest;
        strip.height = int_min(strip.height, (STRIP_PIXELS / strip.width / STRIP_ROWS + 1) * STRIP_ROWS);
        crew->rest.y += strip.height;
        crew->rest.height -= strip.height;
        crew->under_way++;
        pthread_mutex_unlock(&crew->lock);
        crew->work(crew->context, strip);
        pthread_mutex_lock(&crew->lock);
        crew->under_way--;
    }
}

static void *serve(void *context) {
    Crew *crew = context;
    pthread_mutex_lock(&crew->lock);
    for (take_strips(crew); !crew->is_closing; take_strips(crew)) {
        pthread_cond_signal(&crew->is_done);
        pthread_cond_wait(&crew->has_work, &crew->lock);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

/* It does with as many threads as it gets. They inherit the mask, so signals stay with their owner. */
static void start(Crew *crew) {
    enum { STACK_BYTES = 256 << 10 };
    *crew = (Crew){.has_started = true,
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
    for (int others = crew_count_cores() - 1; others > 0; others--)
        crew->thread_count +=
            pthread_create(&crew->threads[crew->thread_count], &attributes, serve, crew) == 0;
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void crew_share(Crew *crew, Rect area, StripWork work, const void *context) {
    if (rect_is_empty(area))
        return;
    if (!crew || (int64_t)area.width * area.height < LEAST_PIXELS) {
        work(context, area);
        return;
    }
    if (!crew->has_started)
        start(crew);
    pthread_mutex_lock(&crew->lock);
    crew->work = work;
    crew->context = context;
    crew->rest = area;
    pthread_cond_broadcast(&crew->has_work);
    /* A thread that is slow to wake finds nothing left, and is not waited for. */
    take_strips(crew);
    while (crew->under_way)
        pthread_cond_wait(&crew->is_done, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
}

void crew_close(Crew *crew) {
    if (!crew->has_started)
        return;
    pthread_mutex_lock(&crew->lock);
    crew->is_closing = true;
    pthread_cond_broadcast(&crew->has_work);
    pthread_mutex_unlock(&crew->lock);
    for (int i = 0; i < crew->thread_count; i++)
        pthread_join(crew->threads[i], NULL);
    *crew = (Crew){0};
}
