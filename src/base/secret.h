/* Comparing what somebody has typed with a secret. */
#pragma once

#include "base/slice.h"

/* Only letters and digits count, in either case. The time that it takes does not say where they differ. */
bool secret_matches(Slice typed, Slice secret);
/* How many of those it has. */
size_t secret_length(Slice typed);
