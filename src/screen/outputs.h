/* Choosing among the outputs. */
#pragma once

#include "screen/output.h"

/* The best device that `wish` allows, or NULL after adding each failure to `tried`. `wish` must outlive it.
 */
Output *output_choose(const DisplayWish *wish, Writer *tried);
