/* Commands for the system around Placard. */
#pragma once

#include "kiosk/commands/call.h"

bool run_reboot(Call *call);
bool run_update(Call *call);
/* The system has something new to say. */
bool run_machine(Call *call);
