/* A headphone socket. A sound card that can tell has an input device with a switch for it, which libinput
 * leaves alone. */
#pragma once

#include "platform/input.h"

/* Returns a descriptor if the input device at `path` has such a switch, and else -1. */
int jack_open(const char *path);
/* Does not wait. A device that has gone is closed, and `*jack` set to -1. */
bool jack_next(int *jack, Input *input);
