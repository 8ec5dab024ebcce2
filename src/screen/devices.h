/* Touch panels, mice and keys through libinput, and news of displays through udev. Devices may come
 * and go at any time. */
#pragma once

#include "base/diagnostics.h"
#include "base/input.h"

typedef struct Devices Devices;

typedef enum { DISPLAY_SAME, DISPLAY_REPLUGGED, DISPLAY_OTHER_DEVICES } DisplayNews;

/* Starts collecting news of displays. NULL without libinput or udev. */
Devices *devices_open(const Diagnostics *diagnostics);
/* Opens the input devices, with a warning for each that may not be. */
bool devices_start(Devices *devices);
void devices_close(Devices *devices);
int devices_descriptor(const Devices *devices);

/* Does not wait. `degrees` is how the picture on the screen of `size` is turned. */
bool devices_next(Devices *devices, Size size, int degrees, Input *input);
/* Since the last call. */
DisplayNews devices_display_news(Devices *devices);
/* False unless a mouse has moved since the last touch. */
bool devices_pointer(const Devices *devices, Point *point);
