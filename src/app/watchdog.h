/* Telling systemd that the first screen is up, and that the event loop still turns (sd_notify(3)). */
#pragma once

#include "base/library.h"
#include "platform/loop.h"

#include <systemd/sd-daemon.h>

#define SYSTEMD_FUNCTIONS(X) X(sd_notify) X(sd_watchdog_enabled)

typedef struct {
    struct {
        SYSTEMD_FUNCTIONS(LIBRARY_POINTER)
    } api;
    int64_t interval; /* milliseconds */
    Timer timer;
} Watchdog;

/* Does nothing unless systemd started the process. */
void watchdog_start(Watchdog *watchdog, Loop *loop);
