/* The command `screenshot`. */
#pragma once

#include "remote/call.h"

/* To the file that it names or, for the broker, upright and of a modest size to the context's descriptor. */
bool run_screenshot(Call *call);
