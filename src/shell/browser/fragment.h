/* Going to a place in the page that shows. */
#pragma once

#include "shell/compositor/stage.h"

/* To the element or the search hit that the fragment of the page's location names. */
void fragment_go(Stage *stage);
/* Only makes that element the :target. */
void fragment_aim(Stage *stage);
/* Makes an element in a frame the :target, and scrolls the frame to it. */
void fragment_show_in_frame(Stage *stage, NodeId element);
