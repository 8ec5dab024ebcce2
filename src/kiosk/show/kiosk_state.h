/* All that a kiosk holds, for the files that run it. */
#pragma once

#include "kiosk/show/blanking.h"
#include "kiosk/show/content_watcher.h"
#include "kiosk/show/crashes.h"
#include "kiosk/show/deck_clock.h"
#include "kiosk/show/desk.h"
#include "kiosk/show/machine.h"
#include "kiosk/show/music.h"
#include "kiosk/show/orders.h"
#include "kiosk/show/slides.h"
#include "kiosk/show/sticks.h"
#include "kiosk/show/unlisted.h"
#include "kiosk/show/zones.h"
#include "shell/browser/browser.h"

#define WELCOME_FOLDER "assets/welcome"

/* What the status says that the kiosk cannot know by itself. */
typedef struct {
    int64_t started_at; /* by the loop's clock */
    bool lacks_display;
    const char *fault; /* one more, or NULL */
} Surroundings;

typedef struct {
    void (*run_binding)(void *owner, const char *command); /* may be NULL */
    void *owner;
    bool is_out_of_reach; /* it has no touch panel, mouse or keyboard */
    Engine *engine;
    Settings system_settings; /* before any set's own file */
    Settings settings;        /* after it */
    Location start;           /* what was asked for on the command line */
    Location media;           /* its path is empty without --media */
    Stick stick;              /* under `media`; its root is empty while the set of `start` shows */
    Stick inside_start;       /* the zip that `start` stands for, if that is a folder with nothing else */
    Path machine_zone;
    uint64_t set_version;
    Browser browser;
    Slides slides;
    DeckClock deck_clock;
    Zones zones;
    Music music;
    Blanking blanking;
    ContentWatcher content_watcher;
    Unlisted unlisted;
    CrashLog crashes;
    Orders orders;
    Desk desk;
    Machine machine;
    Surroundings surroundings;
    bool has_left_out_page; /* the one that was last asked for */
    bool has_told_of_crashes;
    Timer idle_timer, countdown_timer;
    int64_t last_input_at;
    bool has_visitor;   /* since it last forgot one */
    bool is_borrowed;   /* a sign is a kiosk for them */
    bool is_at_exhibit; /* or they have come from one */
    bool has_quit;
} Kiosk;

static inline Page *kiosk_page(const Kiosk *kiosk) {
    return browser_page(&kiosk->browser);
}
static inline Loop *kiosk_loop(const Kiosk *kiosk) {
    return kiosk->browser.stage.views.loop;
}
