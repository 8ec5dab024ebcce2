/* The commands with which an owner overrides what a screen would do by itself. */
#pragma once

#include "kiosk/commands/call.h"

bool run_volume(Call *call);
bool run_brightness(Call *call);
bool run_set(Call *call);
bool run_add(Call *call);
bool run_screen(Call *call);
bool run_alert(Call *call);
bool run_notice(Call *call);
bool run_refresh(Call *call);
bool run_pattern(Call *call);
