#include "cli/watchdog.h"

#include <stdlib.h>

void watchdog_start(Watchdog *watchdog, int64_t now) {
    uint64_t patience = 0; /* microseconds */
    *watchdog = (Watchdog){.due = INT64_MAX};
    if (!getenv("NOTIFY_SOCKET") ||
        !library_open("libsystemd.so.0", SYSTEMD_FUNCTIONS(LIBRARY_NAME), &watchdog->api))
        return;
    watchdog->api.sd_notify(0, "READY=1");
    if (watchdog->api.sd_watchdog_enabled(0, &patience) <= 0)
        return;
    /* A third, so that a slow page after one feed still ends before the next is overdue. */
    watchdog->interval = (int64_t)(patience / 3000) + 1;
    watchdog->due = now + watchdog->interval;
}

void watchdog_feed(Watchdog *watchdog, int64_t now) {
    if (now < watchdog->due)
        return;
    watchdog->api.sd_notify(0, "WATCHDOG=1");
    watchdog->due = now + watchdog->interval;
}
