/* When the screen is dark: outside its hours, after long idleness, and by order. And how bright it is
 * otherwise. */
#pragma once

#include "kiosk/show/orders.h"
#include "shell/compositor/view.h"
#include "shell/ui/ui.h"

typedef struct {
    Ui *ui;
    const Settings *settings;
    const Orders *orders;
    Callback on_change;
    Timer timer;
    int brightness; /* that the backlight should have; 0 to leave it alone */
    bool was_open;
    int64_t awake_since;
    int64_t visited_until; /* it stays lit so long outside the hours */
    int64_t lit_until;     /* and so long in any case */
} Blanking;

void blanking_start(Blanking *blanking, Ui *ui, const Settings *settings, const Orders *orders,
                    Callback on_change);
/* Call when the orders have changed. */
void blanking_obey(Blanking *blanking);
/* The same for one that is no reason to light the screen. */
void blanking_follow_orders(Blanking *blanking);
/* Lights the screen, as a touch does. Outside the hours it stays lit for a minute. */
void blanking_wake(Blanking *blanking);
/* After a change of settings. Whatever they say, it stays lit for so many milliseconds. */
void blanking_reset(Blanking *blanking, int64_t lit_for);
