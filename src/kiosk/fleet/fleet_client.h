/* A kiosk as a member of a fleet. */
#pragma once

#include "kiosk/commands/status.h"
#include "kiosk/fleet/events.h"

typedef struct {
    Kiosk *kiosk; /* NULL without a broker */
    Member member;
    Events events;
    uint64_t fingerprint;
    char *commands[LIMIT_WAITING_COMMANDS]; /* that wait their turn */
    size_t command_count;
    int64_t waits_since; /* the first of them, for a helper; else 0 */
    Timer command_timer;
    char trouble[256]; /* with the broker, as it was last told */
    bool shows_trouble, has_connected;
} FleetClient;

/* Does nothing without --mqtt. `client` is zeroed, and must not move afterwards. */
void fleet_client_open(FleetClient *client, Kiosk *kiosk, Loop *loop);
void fleet_client_close(FleetClient *client);
/* Call after each frame. */
void fleet_client_follow(FleetClient *client);
