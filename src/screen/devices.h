/* Touch panels, mice and keys through libinput, and news of displays through udev. Devices may come
 * and go at any time. */
#pragma once

#include "base/diagnostics.h"
#include "platform/input.h"

typedef struct Devices Devices;

typedef enum {
    DISPLAY_REPLUGGED = 1,
    DISPLAY_OTHER_DEVICES = 2,
    DISPLAY_OTHER_CONTROLS = 4 /* backlights or CEC adapters */
} DisplayNews;

/* Starts collecting news of displays. NULL without libinput or udev. */
Devices *devices_open(const Diagnostics *diagnostics);
/* Opens the input devices, with a warning for each that may not be. */
bool devices_start(Devices *devices);
void devices_close(Devices *devices);
int devices_descriptor(const Devices *devices);
/* Whether a touch panel, a mouse or a keyboard is there, as of the last devices_next. `devices` may be NULL.
 */
bool devices_are_within_reach(const Devices *devices);
/* Has that one stand for another too, until the other is closed. */
bool devices_watch(const Devices *devices, int descriptor);

/* Does not wait. `degrees` is how the picture on the screen of `size` is turned. */
bool devices_next(Devices *devices, Size size, int degrees, Input *input);
/* Since the last call; a bit for each DisplayNews. */
unsigned devices_display_news(Devices *devices);
/* False unless a mouse has moved since the last touch. */
bool devices_pointer(const Devices *devices, Point *point);
