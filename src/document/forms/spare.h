/* A second copy of the records, in a folder that is best on another partition. */
#pragma once

#include "base/diagnostics.h"

/* Brings the copy up to date. Returns 0 or an errno. `spare` is empty for none. */
int spare_follow(const char *folder, const char *spare);
/* Brings back from the copy what `folder` has lost, and says so. A file that is replaced is kept under
 * another name. */
void spare_restore(const char *folder, const char *spare, const Diagnostics *diagnostics);
