/* --script: commands without a display, on a virtual clock. */
#pragma once

#include "kiosk/settings/settings.h"

/* `argument` is NULL for the demo set. Returns the exit status. */
int run_script(Engine *engine, const Settings *settings, const char *argument);
