/* The rule in a catalogue's Plural-Forms header, which is an expression of C in `n`. */
#pragma once

#include "base/slice.h"

/* Which of a message's forms goes with the number. */
int64_t plural_form(Slice rule, int64_t n);
