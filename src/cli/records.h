/* `placard records NAME`. */
#pragma once

#include "kiosk/settings.h"

int run_records(const Settings *settings, const char *name);
