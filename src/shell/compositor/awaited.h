/* The jobs whose results a view is waiting to paint. */
#pragma once

#include "shell/compositor/thumbnail.h"

/* What is under way for the page before still ends up in the cache, but nobody waits for it. */
void awaited_follow_page(View *view);
void awaited_add(View *view, Awaited awaited);
/* Notes those that are done as damage, and returns whether there were any. */
bool awaited_take(View *view, const Thumbnail *thumbnail);
/* Whether one is under way that has not taken long yet. */
bool awaited_is_near(const View *view);
/* Whether the screen, or a thumbnail on it, is waiting for this view. */
bool view_is_urgent(const View *view);

static inline JobUrgency view_urgency(const View *view) {
    return view_is_urgent(view) ? JOB_FOR_SCREEN : JOB_AHEAD;
}
