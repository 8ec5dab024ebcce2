/* Choosing among the outputs. */
#pragma once

#include "screen/output.h"

/* The best device that `options` allows, or NULL after adding each failure to `tried`. `options` must outlive
 * it.
 */
Output *output_choose(const DisplayOptions *options, Writer *tried);
