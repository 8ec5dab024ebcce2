/* Who sends a command, and where its answer goes. */
#pragma once

#include "kiosk/show/kiosk.h"

typedef enum { SENDER_OPERATOR, SENDER_KEY, SENDER_BROKER, SENDER_OWNERS_PAGE } Sender;

/* Those get no file of the machine, and nothing that a visitor has typed. */
static inline bool sender_is_remote(Sender sender) {
    return sender >= SENDER_BROKER;
}

typedef struct {
    Kiosk *kiosk;
    Writer *out;
    Writer *fault;
    /* Under a script, time is passed by running it; on a live screen, `wait` only sets `pause`, and the
     * caller holds that client's next command back for so long. */
    bool has_virtual_clock;
    int64_t pause;
    Sender sender;
    int picture; /* for the broker, a descriptor that `screenshot` writes to */
} CommandContext;
