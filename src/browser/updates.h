/* Fills a page with data or zones again when that is due, and sleeps until then. */
#pragma once

#include "browser/navigation.h"

typedef struct {
    Navigation *navigation;
    Timer timer;
    int64_t looked_ahead_at;
} Updates;

void updates_start(Updates *updates, Navigation *navigation);
/* Call before each frame. */
void updates_follow(Updates *updates);
/* Shows the next part of the page's long lists. With `wraps` false, it does nothing after the last. Returns
 * whether it did. */
bool updates_turn(Updates *updates, bool wraps);
