/* The transitions and animations that a layout has started. The helper times their events by itself, so those
 * come as a page expects them even where nothing is shown to move. */
#pragma once

#include "document/scripting/mirror.h"

/* A zeroed one has seen nothing. */
typedef struct {
    uint64_t layout, styles; /* that it has last seen */
    uint32_t round;
} SeenTimings;

/* Call after each layout. `out` may be NULL, if nobody listens. */
void timings_follow(SeenTimings *timings, Mirror *mirror, Writer *out);
