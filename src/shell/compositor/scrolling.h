/* Scrolling the page and the areas in it. Each function returns whether anything moved. */
#pragma once

#include "shell/compositor/view.h"

/* Plane 0 is the page, which shows its position indicator. */
bool scrolling_move_plane(View *view, PlaneId plane, Point by);
/* The page or, if that fits the screen, the largest area in it. */
bool scrolling_move(View *view, Point by);
Point scrolling_position(const View *view, PlaneId plane);
/* What becomes of a move where the page says that scrolling snaps. */
Point scrolling_snapped(const View *view, PlaneId plane, Point by);
