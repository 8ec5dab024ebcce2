/* Choosing among the outputs. */
#pragma once

#include "screen/output.h"

/* The best device that `choice` allows (see screen_open), or NULL after adding each failure to `tried`. */
Output *output_choose(const char *choice, Writer *tried);
