/* `placard calibrate`: shows targets to touch, and stores the matrix that they give. */
#pragma once

#include "kiosk/settings/settings.h"

int run_calibrate(Engine *engine, const Settings *settings);
