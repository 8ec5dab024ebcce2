/* The desk's roll of screens, as the broker knows them, and their answers to one command. What screens say is
 * checked like any other input. */
#pragma once

#include "data/datum.h"
#include "kiosk/settings.h"
#include "remote/mqtt.h"

typedef struct RollEntry {
    struct RollEntry *next_in_bucket;
    char name[NAME_BYTES];
    bool is_online, is_addressed;
    const Datum *status, *reply; /* objects, or NULL */
    Slice picture;
} RollEntry;

enum { ROLL_BUCKETS = 1 << 14 };

typedef struct {
    Loop loop;
    Timer timer;
    Mqtt *mqtt;
    Ledger ledger;
    Arena memory, scratch;
    RollEntry **screens, **buckets;
    size_t count;
    bool is_connected;
    char fault[256];
    int awaited_id;
    Slice command;
    size_t unanswered; /* of those that are addressed and online */
    int64_t patience;
    int64_t alert_serial; /* the highest on the broker */
} Roll;

/* Connects, and reads what is retained. `screens` are then in the order of their names. Returns NULL, or the
 * cause of the failure. `roll` is zeroed, must not move, and is closed either way. */
const char *roll_open(Roll *roll, const Settings *settings, int64_t patience);
void roll_close(Roll *roll);

/* `address` is a name, a group or "all". Waits until each of those that is online has replied, or patience
 * ends. */
const char *roll_send(Roll *roll, const char *address, Slice command);
/* Leaves an alert on the broker, for the screens that are offline too. An empty text lifts it. */
const char *roll_keep_alert(Roll *roll, const char *address, Slice text);
/* Takes a screen's retained messages off the broker. */
const char *roll_forget(Roll *roll, const char *name);

/* Of its status; empty if that has no such text. */
Slice roll_text(const RollEntry *screen, const char *key);
/* A list, or NULL. */
const Datum *roll_faults(const RollEntry *screen);
bool roll_is_troubled(const RollEntry *screen);
