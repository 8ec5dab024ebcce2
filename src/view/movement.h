/* Runs a page's CSS animations, transitions and marquees. Each frame shows them as they are at its own time,
 * so a late frame is dropped and never made up for. What is out of view or finished wakes nobody. */
#pragma once

#include "view/view.h"

typedef struct {
    View *view;
    Timer timer;
} Movement;

void movement_start(Movement *movement, View *view);
/* Call before each frame. */
void movement_advance(Movement *movement);
