/* What a screenful looks like, item by item, in terms that hold for another reading of the page too.
 * Comparing two finds what must be repainted when a page has been filled again. */
#pragma once

#include "view/view.h"

typedef struct {
    Ledger ledger;
    Arena memory;
    Pool items;
    Map places;   /* from an item's hash to one more than its index */
    Map versions; /* of the page's files */
} Likeness;

/* `likeness` must not move afterwards. */
void likeness_take(Likeness *likeness, const View *view);
/* Notes in the view where its page now differs, and frees `before`. */
void likeness_compare(Likeness *before, View *view);

void likeness_drop(Likeness *likeness);
