/* A kiosk as a member of a fleet. */
#pragma once

#include "remote/events.h"
#include "remote/status.h"

typedef struct {
    Kiosk *kiosk; /* NULL without a broker */
    Surroundings surroundings;
    Member member;
    Events events;
    uint64_t fingerprint;
    char *commands[LIMIT_WAITING_COMMANDS]; /* that wait their turn */
    size_t command_count;
    int64_t waits_since; /* the first of them, for a helper; else 0 */
    Timer command_timer;
    char trouble[256]; /* with the broker, as it was last told */
    bool shows_trouble, has_connected;
} Station;

/* Does nothing without --mqtt. `station` is zeroed, and must not move afterwards. */
void station_open(Station *station, Kiosk *kiosk, Loop *loop);
void station_close(Station *station);
/* Call after each frame. */
void station_follow(Station *station, bool lacks_display);
