/* A kiosk that the whole-page harnesses keep from input to input, as a screen keeps it from page to page. */
#pragma once

#include "fuzz/rig.h"

/* Shows the page to a new visitor, and runs the commands. Returns whether those painted anything. */
bool visit(Location page, Slice commands);
/* Aborts unless the screen equals a full repaint. */
void visit_check_screen(void);
