/* Plays the slides of each frame that names a playlist or a folder. */
#pragma once

#include "kiosk/settings/settings.h"
#include "shell/compositor/stage.h"

typedef struct Zone Zone;

typedef struct {
    Stage *stage;
    const Settings *settings;
    Callback after_turn; /* may be zero */
    Zone *first;
    Timer timer;
} Zones;

/* The stage calls zones_follow from now on. `zones` must not move, and `settings` must outlast it. */
void zones_start(Zones *zones, Stage *stage, const Settings *settings);
/* Opens and closes zones as documents have come and gone, and turns those that are due. */
void zones_follow(Zones *zones);
/* They open again, if they are still there. */
void zones_close(Zones *zones);
