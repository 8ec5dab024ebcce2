#include "app/watchdog.h"

#include <stdlib.h>

static void feed(void *context) {
    Watchdog *watchdog = context;
    watchdog->api.sd_notify(0, "WATCHDOG=1");
    timer_set(&watchdog->timer, watchdog->interval);
}

void watchdog_start(Watchdog *watchdog, Loop *loop) {
    uint64_t patience = 0; /* microseconds */
    if (!getenv("NOTIFY_SOCKET") ||
        !library_open("libsystemd.so.0", SYSTEMD_FUNCTIONS(LIBRARY_NAME), &watchdog->api))
        return;
    watchdog->api.sd_notify(0, "READY=1");
    if (watchdog->api.sd_watchdog_enabled(0, &patience) <= 0)
        return;
    /* A third, so that a slow page after one feed still ends before the next is overdue. */
    watchdog->interval = (int64_t)(patience / 3000) + 1;
    loop_add_timer(loop, &watchdog->timer, feed, watchdog);
    timer_set(&watchdog->timer, watchdog->interval);
}
