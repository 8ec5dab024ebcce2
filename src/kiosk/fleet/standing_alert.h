/* An alert as the broker keeps it, under placard/NAME/alert: a serial number, a space, and the text, which is
 * empty once it has been lifted. A screen hears its name's, its group's and that of all, and obeys the one
 * with the highest number, once. So what is ordered at the screen itself afterwards stays too. */
#pragma once

#include "base/limits.h"
#include "base/writer.h"

typedef struct {
    int64_t
        serial; /* 0 for none; else the Unix time in milliseconds, or whatever is higher than all before */
    char text[LIMIT_ALERT_BYTES + 1];
} StandingAlert;

/* False if it is none. */
bool standing_alert_read(Slice payload, StandingAlert *alert);
void standing_alert_write(const StandingAlert *alert, Writer *out);
