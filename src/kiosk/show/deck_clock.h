/* Turns a presentation by its own times while no show does: one that a visitor has opened, or is using. */
#pragma once

#include "kiosk/show/slides.h"

typedef struct {
    const Slides *slides;
    Timer timer;
    uint64_t visit;
    int64_t since; /* by the loop's clock */
} DeckClock;

void deck_clock_start(DeckClock *clock, const Slides *slides);
/* Call when the page has changed, or the show has been paused. */
void deck_clock_follow(DeckClock *clock);
