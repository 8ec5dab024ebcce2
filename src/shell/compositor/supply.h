/* Keeps the helpers at work for all views: first at what the screen lacks, then at the questions that
 * documents have asked, and then at what will be shown next. */
#pragma once

#include "shell/compositor/thumbnail.h"

/* Takes what is done, and starts on the next without waiting for it. Returns whether there is something new
 * to paint. */
bool supply_advance(Views *views, Thumbnail *thumbnail);

/* Whether the view, or one in its zones, still lacks a picture or a part of a PDF. `looks_again` first finds
 * out what its next frame would lack. */
bool supply_is_due(const View *view, bool looks_again);
/* Whether a helper has answered what the view's document had to go without, so that it should be written
 * again. `due` is lowered to when that may next be so, by the loop's clock. */
bool supply_has_answers(View *view, int64_t *due);
