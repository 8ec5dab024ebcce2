/* The desk's registry of screens, as the broker knows them, and their answers to one command. What screens
 * say is checked like any other input. */
#pragma once

#include "kiosk/fleet/loan.h"
#include "kiosk/settings/settings.h"
#include "sources/data/datum.h"

typedef struct RegistryEntry {
    struct RegistryEntry *next_in_bucket;
    char name[NAME_BYTES];
    bool is_online, is_addressed;
    const Datum *status, *reply; /* objects, or NULL */
    Slice picture;
} RegistryEntry;

enum { REGISTRY_BUCKETS = 1 << 14 };

typedef struct {
    Loop loop;
    Timer timer;
    Mqtt *mqtt; /* NULL if it borrows a screen's connection */
    Borrower borrower;
    Ledger ledger;
    Arena memory, scratch;
    RegistryEntry **screens, **buckets;
    size_t count;
    bool is_connected;
    char fault[256];
    int awaited_id;
    Slice command;
    size_t unanswered; /* of those that are addressed and online */
    int64_t patience;
    int64_t alert_serial; /* the highest on the broker */
} Registry;

/* Connects, and reads what is retained. `screens` are then in the order of their names. Returns NULL, or the
 * cause of the failure. `registry` is zeroed, must not move, and is closed either way. */
const char *registry_open(Registry *registry, const Settings *settings, int64_t patience);
void registry_close(Registry *registry);

/* `address` is a name, a group or "all". Waits until each of those that is online has replied, or patience
 * ends. */
const char *registry_send(Registry *registry, const char *address, Slice command);
/* Leaves an alert on the broker, for the screens that are offline too. An empty text lifts it. */
const char *registry_keep_alert(Registry *registry, const char *address, Slice text);
/* Takes a screen's retained messages off the broker. */
const char *registry_forget(Registry *registry, const char *name);

/* Of its status; empty if that has no such text. */
Slice registry_text(const RegistryEntry *screen, const char *key);
/* A list, or NULL. */
const Datum *registry_faults(const RegistryEntry *screen);
bool registry_is_troubled(const RegistryEntry *screen);
