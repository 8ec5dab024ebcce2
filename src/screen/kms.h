/* The KMS output: two dumb buffers and no GL.
 *
 * A small change is written into the buffer on show, and the kernel is told its rectangles. A large one,
 * such as a scroll, goes into the other buffer, which is swapped in between two frames so that nothing tears.
 */
#pragma once

#include "screen/output.h"

Output *output_open_kms(const char *device, const DisplayOptions *options, OutputNeed need,
                        const char **cause);
