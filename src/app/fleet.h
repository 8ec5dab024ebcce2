/* placard fleet: the desk's side. */
#pragma once

#include "kiosk/settings/settings.h"

#define FLEET_USAGE "fleet takes status, send, report or forget"

/* `words` follow "fleet". Returns NULL, or what is wrong with them. */
const char *fleet_check_usage(const Settings *settings, char **words, int count);
int run_fleet(Engine *engine, const Settings *settings, char **words, int count);
