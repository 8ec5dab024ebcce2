/* Placement: lays out the root, then turns every position into page coordinates, applying relative
 * offsets and laying out absolutely positioned boxes on the way (CSS 2.1, 9.4.3, 10.3.7 and 10.6.4). */
#pragma once

#include "engine/layout/box.h"

void placement_run(Layout *layout);

/* The box that an absolutely positioned one is placed in; NULL for the screen or the page's first screenful.
 */
Box *placement_container_of(const Layout *layout, const Box *box);
