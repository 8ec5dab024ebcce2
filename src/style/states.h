/* The states that a visitor's touch changes: ticks, and whether a <details> is open. The document's
 * attributes give the state at the start, and a flag on the node says that it has been turned over. */
#pragma once

#include "markup/tree.h"

bool state_is_checked(const Tree *tree, NodeId element);
bool state_is_open(const Tree *tree, NodeId element);
bool state_is_disabled(const Tree *tree, NodeId element);

/* Whether a tap on it does something here: a control, a label or a summary. */
bool state_is_touchable(const Tree *tree, NodeId element);

/* Does what a tap on the element does, and returns the element that gets the focus. */
NodeId state_activate(Tree *tree, NodeId element);

/* Opens every <details> that hides the element. Returns whether there was one. */
bool state_reveal(Tree *tree, NodeId element);

/* The one that stays in sight while `details` is closed, or 0. */
NodeId state_summary_of(const Tree *tree, NodeId details);
