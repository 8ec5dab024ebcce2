/* Proof of play: an event for each slide shown, page visited and row recorded. */
#pragma once

#include "kiosk/fleet/spool.h"
#include "kiosk/show/kiosk.h"

typedef struct {
    Kiosk *kiosk;
    Spool spool;
    uint64_t run, count; /* together an event's id, by which a repeat can be told */
    uint64_t last_place;
    int64_t last_slide_at;
} Events;

/* `events` must not move afterwards. */
void events_open(Events *events, Kiosk *kiosk, Member *member);
void events_close(Events *events);
/* Call after each frame. */
void events_follow(Events *events);
