/* A document that is built out of sight, to take another's place when its turn comes. Its pictures are
 * decoded and its recording is made ready meanwhile. */
#pragma once

#include "document/page/pipeline.h"
#include "shell/compositor/view.h"

/* A zeroed one is empty. */
typedef struct {
    View view;
    uint64_t setup_key;
} Draft;

/* Makes its page like that of `model`, but with this setup. Returns that page for loading, or NULL. */
Page *draft_begin(Draft *draft, const View *model, PageSetup setup);
/* The same, and loads it with a location that need not have been located. NULL if there is nothing to show.
 */
Page *draft_load(Draft *draft, const View *model, PageSetup setup, const Location *location);
/* Gives its document to the view, if that is what loading the location with the view's setup would give. */
bool draft_adopt(Draft *draft, View *view, const Location *location);
void draft_drop(Draft *draft);
/* For one that has files from a server, which may not be there any more. */
void draft_drop_if_served(Draft *draft);

/* Loads a document that is not the main one, unless it has killed the process too often. False as page_load
 * is.
 */
bool draft_load_guarded(Page *page, const Location *location, PageExtent extent);
