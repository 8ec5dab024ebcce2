/* Where a scroller or the page comes to rest (CSS Scroll Snap 1). */
#pragma once

#include "engine/scene/display_list.h"

bool snapping_applies(const DisplayList *list, PlaneId plane);
/* The resting place nearest to `wanted`. With `from` elsewhere, it is one that lies onward from there. */
Point snapping_choose(const DisplayList *list, PlaneId plane, Point from, Point wanted);
