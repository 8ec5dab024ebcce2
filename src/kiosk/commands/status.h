/* What a screen says of itself. docs/fleet.md lists the keys. */
#pragma once

#include "kiosk/show/kiosk.h"

/* What the kiosk does not know. */
typedef struct {
    int64_t started_at; /* by the loop's clock */
    bool lacks_display;
    const char *fault; /* one more, or NULL */
} Surroundings;

void status_write(const Kiosk *kiosk, const Surroundings *surroundings, Writer *out);
/* Changes with all of that but the measurements, such as memory and age. It asks no disk. */
uint64_t status_fingerprint(const Kiosk *kiosk, const Surroundings *surroundings);
