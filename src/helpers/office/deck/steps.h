/* Every look that a slide can have, by its builds and triggers. Each becomes a page of the PDF. */
#pragma once

#include "helpers/office/deck/deck.h"

/* Gives each slide its steps, and each step its page. */
void steps_find(Deck *deck);

static inline Step *slide_step(const Slide *slide, guint index) {
    return slide->steps->pdata[index];
}
/* Whether it is drawn in the slide's own place, and not behind the others. */
static inline bool step_is_in_place(const Slide *slide, const Step *step) {
    return !slide->is_hidden && step == slide->last;
}
bool step_hides(const Slide *slide, const Step *step, Slice id, int paragraph);
/* How long a step waits for the effect that is to come by itself. */
int step_delay(const Slide *slide, const Step *step);
