/* Moves animated pictures and cameras on. Painting a frame asks for the next, so one that is not seen stops
 * by itself. */
#pragma once

#include "view/view.h"

typedef struct {
    View *view;
    Timer timer;
} Animations;

void animations_start(Animations *animations, View *view);
/* Call after painting. */
void animations_time(Animations *animations);
