/* The times at which a calendar's events take place: with their rules followed, and their exceptions made. */
#pragma once

#include "sources/data/intake.h"

typedef struct {
    Slice title, location, description;
    bool is_all_day, is_private;
    bool is_free; /* it does not keep anybody, or any room, busy */
} EventWords;

typedef struct {
    int64_t start, end;
    const EventWords *words;
} Occurrence;

/* Those that have not ended at `from` and start before `to`, in no order. The pool is in the scratch memory,
 * and the words in the value's. After a fault, the intake has its cause. */
Pool occurrences_find(Intake *intake, int64_t from, int64_t to);
