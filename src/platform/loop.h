/* The timers and descriptors that the process waits on. Modules register their own, and the loop knows
 * none of them. A Timer or a Watch belongs to its module, and must not move once it has been added.
 *
 * Only loop_wait reads a clock. Whoever calls loop_advance says what time it is, which is how a script's
 * day passes at once. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define NEVER INT64_MAX

typedef struct Loop Loop;
typedef void (*LoopCallback)(void *context);

/* How a module tells the one above it that something has happened. */
typedef struct {
    LoopCallback run; /* may be NULL */
    void *context;
} Callback;

static inline void callback_run(Callback callback) {
    if (callback.run)
        callback.run(callback.context);
}

typedef struct Timer {
    struct Timer *next;
    const Loop *loop;
    LoopCallback run;
    void *context;
    int64_t due;        /* NEVER while it is stopped */
    bool follows_clock; /* it stands for a time of day, so it is due at once when the clock is set */
} Timer;

typedef struct Watch {
    struct Watch *next;
    LoopCallback run;
    void *context;
    int descriptor; /* -1 while there is nothing to wait for */
    short events;   /* as poll(2) takes them */
} Watch;

/* A zeroed one is empty. */
struct Loop {
    int64_t now;          /* milliseconds, steady */
    int64_t clock_offset; /* from that to Unix time */
    Timer *timers;
    Watch *watches;
};

static inline int64_t time_earlier(int64_t a, int64_t b) {
    return a < b ? a : b;
}
static inline int64_t time_later(int64_t a, int64_t b) {
    return a > b ? a : b;
}
static inline int64_t loop_unix_time(const Loop *loop) {
    return loop->now + loop->clock_offset;
}

/* It starts stopped, and runs once each time that it is set. Timers that are due together run in the order
 * in which they were added. `run` may be NULL, for one that only wakes the loop. */
void loop_add_timer(Loop *loop, Timer *timer, LoopCallback run, void *context);
/* `delay` may be NEVER. */
void timer_set(Timer *timer, int64_t delay);
/* For a Unix time, or NEVER. */
void timer_set_by_clock(Timer *timer, int64_t time);
static inline void timer_stop(Timer *timer) {
    timer->due = NEVER;
}
static inline bool timer_is_set(const Timer *timer) {
    return timer->due != NEVER;
}

/* `run` is called when `descriptor` is readable. It may be NULL too. */
void loop_add_watch(Loop *loop, Watch *watch, int descriptor, LoopCallback run, void *context);

/* When a timer is next due, or NEVER. */
int64_t loop_next_deadline(const Loop *loop);
/* Says what the time of day is now, which may be a jump. */
void loop_set_clock(Loop *loop, int64_t clock_offset);
/* Moves the time on, and runs the timers that are due. */
void loop_advance(Loop *loop, int64_t now);
/* Runs the watches that are ready, without waiting. */
void loop_poll(Loop *loop);
/* The one place where a screen's process sleeps: until a watch is ready or a timer is due. Sets `now` from
 * the steady clock, and runs those watches. */
void loop_wait(Loop *loop);
