/* The toolbar, and the round badges in the page's corners: a way back without it, more below, and paused
 * slides. */
#pragma once

#include "shell/ui/overlay.h"

typedef enum {
    BUTTON_BACK,
    BUTTON_FORWARD,
    BUTTON_HOME,
    BUTTON_FOLDER,
    BUTTON_SEARCH,
    BUTTON_ZOOM_OUT,
    BUTTON_ZOOM_IN,
    BUTTON_LANGUAGE,
    BUTTON_ACCESS,
    BUTTON_COUNT,
    BUTTON_NONE = BUTTON_COUNT
} Button;
enum { ALL_BUTTONS = (1 << BUTTON_COUNT) - 1 };

typedef enum { BADGE_BACK, BADGE_MORE, BADGE_PAUSED, BADGE_COUNT } Badge;

typedef struct {
    /* Its owners set these. */
    unsigned buttons; /* a bit for each that it has; without any there are no badges either */
    unsigned enabled;
    bool is_wanted;
    enum { SLIDES_NONE, SLIDES_PLAY, SLIDES_PAUSED } slides;

    Overlay bar, badges[BADGE_COUNT];
    uint64_t filled_for;
} Toolbar;

/* `toolbar` is zeroed, and must not move afterwards. */
void toolbar_start(Toolbar *toolbar, Stage *stage);
/* 0 unless it is wanted. */
int toolbar_height(const Toolbar *toolbar);
/* Call before each frame. */
void toolbar_follow(Toolbar *toolbar, bool has_keyboard);

static inline bool toolbar_has(const Toolbar *toolbar, Button button) {
    return (toolbar->buttons >> button & 1) &&
           (button != BUTTON_LANGUAGE || toolbar->bar.stage->views.engine->translations.count);
}
/* The button that a tap has hit, or BUTTON_NONE. */
Button toolbar_button_of(const Toolbar *toolbar, const Gesture *tap);
/* Whether the badge that says that there is more lies there. */
bool toolbar_shows_more_at(const Toolbar *toolbar, Point upright);
