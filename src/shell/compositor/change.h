/* Changing a view's document in place. Its scroll position, its animations and a finger on it stay, and only
 * what looks different is repainted. */
#pragma once

#include "document/page/edits.h"
#include "shell/compositor/snapshot.h"

typedef struct {
    View *view;
    Edits edits;
    Snapshot before;
    bool was_invalid, was_settled;
    NodeId pressed, touched, focused;
    bool is_rebuilt;
} ViewChange;

/* Make the edits between these two. `change` must not move meanwhile. */
void view_begin_edits(View *view, ViewChange *change);
void view_end_edits(ViewChange *change);

/* Fills its templates again. This and the next are false if it has become an error page. */
bool view_refill(View *view);
/* Reads all its files again. Scripts go on unless they or the document itself have changed. */
bool view_renew(View *view);

/* The same, and they start again. */
bool view_reload(View *view);
/* For one of Placard's own. False if it must be loaded instead. */
bool view_rewrite(View *view, Slice html);
/* Shows the next part of its long lists. With `wraps` false, it does nothing after the last. Returns whether
 * it did. */
bool view_turn_lists(View *view, bool wraps);
