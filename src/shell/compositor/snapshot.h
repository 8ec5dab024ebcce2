/* What a screenful looks like, item by item, in terms that hold for another reading of the page too.
 * Comparing two finds what must be repainted when a page has been filled again. */
#pragma once

#include "shell/compositor/view.h"

typedef struct {
    Ledger ledger;
    Arena memory;
    Pool items;
    Map places;   /* from an item's hash to one more than its index */
    Map versions; /* of the page's files */
} Snapshot;

/* `snapshot` must not move afterwards. */
void snapshot_take(Snapshot *snapshot, const View *view);
/* Notes in the view where its page now differs, and frees `before`. */
void snapshot_compare(Snapshot *before, View *view);

void snapshot_drop(Snapshot *snapshot);
