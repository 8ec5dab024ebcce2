/* Which word was meant. Letter case does not count, and "_" or a space is taken for "-". */
#pragma once

#include "base/slice.h"

typedef struct {
    Slice typed, nearest;
    int distance;
    bool is_tied;
} Spelling;

static inline Spelling spelling_of(Slice typed) {
    return (Spelling){.typed = typed, .distance = INT32_MAX};
}
/* Returns whether it is the very word. */
bool spelling_offer(Spelling *spelling, Slice word);

/* Empty unless one word alone is so near that a slip of the finger explains the rest. A wild guess might be
 * the opposite of what was meant. */
Slice spelling_suggestion(const Spelling *spelling);
