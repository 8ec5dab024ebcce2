/* When an event's rule makes it start. libical steps through the readings of a wall clock, and knows no zone.
 */
#pragma once

#include "data/ical.h"

typedef struct {
    When first;
    int64_t from, to; /* readings; it may give some before them */
    /* Returns whether to go on. */
    bool (*visit)(void *context, When start);
    void *context;
} Recurrence;

/* False if the rule cannot be followed. */
bool recurrence_follow(const Recurrence *recurrence, icalproperty *rule);
