/* A kiosk on a screen of any kind, which scripts and the event loop both start from. */
#pragma once

#include "kiosk/show/kiosk.h"
#include "screen/screen.h"

typedef struct {
    Screen *screen;
    Loop loop;
    Kiosk kiosk;
    bool is_off;    /* the display */
    int brightness; /* that it was last given */
    bool has_virtual_clock;
} Running;

/* Takes the screen over, and shows the first page. `argument` is NULL for the demo set, and `now` starts the
 * loop's clock. NULL after reporting why not. */
Running *running_open(Engine *engine, const Settings *settings, Screen *screen, const char *argument,
                      int64_t now);
void running_close(Running *running);

/* Whether it shows an error page. One that waits for its server has not failed yet. */
bool running_is_broken(const Running *running);
