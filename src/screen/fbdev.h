/* The framebuffer output, which covers SPI panels. The kernel finds the pages that were written by itself. */
#pragma once

#include "screen/output.h"

Output *output_open_fbdev(const char *device, const DisplayOptions *options, OutputNeed need,
                          const char **cause);
