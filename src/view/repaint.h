/* The owner of damage: it turns what has changed in a view into pixels. */
#pragma once

#include "paint/damage.h"
#include "view/view.h"

/* Brings the screen up to date, and returns the rectangles of it that changed. */
Damage repaint_view(View *view);
