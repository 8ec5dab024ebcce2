/* `placard records NAME`. */
#pragma once

#include "kiosk/settings/settings.h"

int run_records(const Settings *settings, const char *name);
