/* What the screen's owner has ordered by a command. No set and no visitor changes it. */
#pragma once

#include "kiosk/settings/settings.h"

enum { VOLUME_AS_SET = -1 };
typedef enum { SCREEN_AUTO, SCREEN_ON, SCREEN_OFF } ScreenOrder;
#define SCREEN_ORDERS "auto on off"

typedef struct {
    int volume; /* for each new visitor */
    ScreenOrder screen;
    char alert[LIMIT_ALERT_BYTES + 1]; /* empty for none */
    int64_t alert_serial;              /* of the last that was obeyed of those which a broker keeps */
} Orders;

/* Only the alert outlasts the process. */
void orders_load(Orders *orders, const Settings *settings);
/* Returns 0 or an errno. */
int orders_store(const Orders *orders, const Settings *settings);

/* Whether the screen is the owner's for now, and deaf to visitors. */
static inline bool orders_hold_screen(const Orders *orders) {
    return orders->alert[0] || orders->screen == SCREEN_OFF;
}
