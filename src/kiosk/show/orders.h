/* What the screen's owner has ordered by a command. No set and no visitor changes it. */
#pragma once

#include "kiosk/settings/settings.h"

enum { VOLUME_AS_SET = -1 };
typedef enum { SCREEN_AUTO, SCREEN_ON, SCREEN_OFF } ScreenOrder;
#define SCREEN_ORDERS "auto on off"

typedef struct {
    int volume;     /* for each new visitor */
    int brightness; /* in per cent; 0 for as it is set */
    ScreenOrder screen;
    char alert[LIMIT_ALERT_BYTES + 1];   /* empty for none */
    char values[LIMIT_VALUES_BYTES + 1]; /* a line for each, with a tab after its name */
    int64_t alert_serial;                /* of the last that was obeyed of those which a broker keeps */
} Orders;

/* Only the alert and the values outlast the process. */
void orders_load(Orders *orders, const Settings *settings);
/* Returns 0 or an errno. */
int orders_store(const Orders *orders, const Settings *settings);
int orders_store_values(const Orders *orders, const Settings *settings);

/* Empty if it has not been set. */
Slice orders_value(const Orders *orders, Slice name);
/* An empty one is taken away. False if there is no room. */
bool orders_set_value(Orders *orders, Slice name, Slice value);

/* Whether the screen is the owner's for now, and deaf to visitors. */
static inline bool orders_hold_screen(const Orders *orders) {
    return orders->alert[0] || orders->screen == SCREEN_OFF;
}
