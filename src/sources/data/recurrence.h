/* When an event's rule makes it start. libical steps through the readings of a wall clock, and knows no zone.
 */
#pragma once

#include "sources/data/ical.h"

typedef struct {
    When first;
    int64_t from, to;   /* readings; it may give some before them */
    icaltimezone *zone; /* the calendar's own, or NULL for the screen's */
    bool is_from_outlook;
    /* Returns whether to go on. `is_chosen` is false for a time that BYSETPOS has passed over. */
    bool (*visit)(void *context, When start, bool is_chosen);
    void *context;
    Arena scratch;
} Recurrence;

/* `rule` is the value of an RRULE. False if it cannot be followed. */
bool recurrence_follow(const Recurrence *recurrence, Slice rule);
