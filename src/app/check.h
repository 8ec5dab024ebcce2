/* `placard check`: loads every page as the kiosk would, and tells its author what visitors would miss.
 * What is missing from a page is an error here; what browsers pass over is a warning. */
#pragma once

#include "kiosk/settings/settings.h"

int run_check(Engine *engine, const Settings *settings, const char *argument);
