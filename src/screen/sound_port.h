/* Which of ALSA's devices leads to the display. */
#pragma once

#include "base/writer.h"

/* Writes its name, as "hdmi:CARD=1,DEV=0". `number` is the connector's among those of its type, from 1. False
 * if no display takes sound. */
bool sound_port_find(int number, Writer *name);
