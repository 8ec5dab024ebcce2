/* Regular expressions for @ifmatch, in POSIX's extended syntax without counted repeats.
 * The C library's allocates, which the core may not. Time is the pattern's length times the text's. */
#pragma once

#include "base/slice.h"

/* Whether `pattern` matches anywhere in `text`, ignoring ASCII case as SGML's name tokens do.
 * A malformed or overlong pattern matches nothing. */
bool pattern_matches(Slice pattern, Slice text);
