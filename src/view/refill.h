/* Filling a page again in place: its scroll position and its animations stay, and only what has changed is
 * repainted. */
#pragma once

#include "view/stage.h"

/* False if it has become an error page. */
bool refill_stage(Stage *stage);
