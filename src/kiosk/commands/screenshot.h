/* The command `screenshot`. */
#pragma once

#include "kiosk/commands/call.h"

/* To the file that it names or, for the broker, upright and of a modest size to the context's descriptor. */
bool run_screenshot(Call *call);
