/* `placard ctl`: sends one command to a running Placard. */
#pragma once

#include "kiosk/settings.h"

int run_ctl(const Settings *settings, char **words, int count);
