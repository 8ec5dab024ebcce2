/* Starts placard-manage for --manage or --follow, and starts it again if it ends. */
#pragma once

#include "kiosk/show/kiosk.h"

typedef struct {
    Kiosk *kiosk;
    const char *socket;
    int listener; /* it outlasts the process, so that no request is turned away meanwhile */
    Watch life;   /* a pipe that ends with the process */
    Timer again;
} Manager;

/* `socket` is the control socket's path, or NULL if there is none. `manager` must not move afterwards. */
void manager_start(Manager *manager, Kiosk *kiosk, const char *socket);
void manager_close(Manager *manager);
