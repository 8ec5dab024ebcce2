/* Placard on a real screen, with the event loop. */
#pragma once

#include "kiosk/settings/settings.h"

/* `argument` is NULL for the demo set. Returns the exit status. */
int run_live(Engine *engine, const Settings *settings, const char *argument);
