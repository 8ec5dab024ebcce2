/* A place on a page, in terms that hold when the page is laid out at another size. */
#pragma once

#include "shell/compositor/view.h"

typedef struct {
    NodeId element;      /* 0 for the page as a whole */
    double across, down; /* as shares of that */
} Spot;

/* `point` is on the upright screen. */
Spot spot_at(const View *view, Point point);
/* Scrolls so that the spot is at `point`, as far as the page allows. */
void spot_bring_to(View *view, Spot spot, Point point);
