#include "platform/loop.h"

#include "platform/clock.h"

#include <assert.h>
#include <poll.h>
#include <stdlib.h>

enum { MOST_WATCHES = 32 };

typedef struct {
    struct pollfd descriptors[MOST_WATCHES];
    Watch *watches[MOST_WATCHES];
    nfds_t count;
} Polled;

void loop_add_timer(Loop *loop, Timer *timer, LoopCallback run, void *context) {
    Timer **last = &loop->timers;
    while (*last)
        last = &(*last)->next;
    *timer = (Timer){.loop = loop, .run = run, .context = context, .due = NEVER};
    *last = timer;
}

void timer_set(Timer *timer, int64_t delay) {
    timer->due = delay == NEVER ? NEVER : timer->loop->now + delay;
}

void timer_set_by_clock(Timer *timer, int64_t time) {
    timer->due = time == NEVER ? NEVER : time - timer->loop->clock_offset;
    timer->follows_clock = true;
}

void loop_set_clock(Loop *loop, int64_t clock_offset) {
    /* Two clocks that are read in turn, and cut to milliseconds, differ by a little each time. */
    enum { NOISE = 20 };
    if (llabs(clock_offset - loop->clock_offset) <= NOISE)
        return;
    loop->clock_offset = clock_offset;
    for (Timer *timer = loop->timers; timer; timer = timer->next)
        if (timer->follows_clock && timer_is_set(timer))
            timer->due = loop->now;
}

void loop_add_watch(Loop *loop, Watch *watch, int descriptor, LoopCallback run, void *context) {
    Watch **last = &loop->watches;
    while (*last)
        last = &(*last)->next;
    *watch = (Watch){.run = run, .context = context, .descriptor = descriptor, .events = POLLIN};
    *last = watch;
}

int64_t loop_next_deadline(const Loop *loop) {
    int64_t deadline = NEVER;
    for (const Timer *timer = loop->timers; timer; timer = timer->next)
        deadline = time_earlier(deadline, timer->due);
    return deadline;
}

void loop_advance(Loop *loop, int64_t now) {
    loop->now = now;
    for (Timer *timer = loop->timers; timer; timer = timer->next) {
        if (timer->due > now)
            continue;
        timer_stop(timer);
        if (timer->run)
            timer->run(timer->context);
    }
}

static void poll_watches(const Loop *loop, Polled *polled, int timeout) {
    polled->count = 0;
    for (Watch *watch = loop->watches; watch; watch = watch->next) {
        if (watch->descriptor < 0)
            continue;
        assert(polled->count < MOST_WATCHES); /* no input decides how many there are */
        polled->watches[polled->count] = watch;
        polled->descriptors[polled->count++] = (struct pollfd){watch->descriptor, watch->events, 0};
    }
    poll(polled->descriptors, polled->count, timeout);
}

static void run_ready(const Polled *polled) {
    for (nfds_t i = 0; i < polled->count; i++) {
        const Watch *watch = polled->watches[i];
        /* An earlier one's work may have closed this one's descriptor. */
        if (polled->descriptors[i].revents && watch->run && watch->descriptor == polled->descriptors[i].fd)
            watch->run(watch->context);
    }
}

void loop_poll(Loop *loop) {
    Polled polled;
    poll_watches(loop, &polled, 0);
    run_ready(&polled);
}

void loop_wait(Loop *loop) {
    Polled polled;
    int64_t deadline = loop_next_deadline(loop);
    int64_t left = time_earlier(INT32_MAX, time_later(0, deadline - clock_read(CLOCK_MONOTONIC)));
    poll_watches(loop, &polled, deadline == NEVER ? -1 : (int)left);
    loop->now = clock_read(CLOCK_MONOTONIC);
    run_ready(&polled);
}
