/* The states that a visitor's touch changes: ticks, and whether a <details> is open. The document's
 * attributes give the state at the start, and a mark beside the tree says that it has been turned over. */
#pragma once

#include "engine/style/marks.h"

bool state_is_checked(const Marks *marks, NodeId element);
bool state_is_open(const Marks *marks, NodeId element);
/* Of a <dialog> and of a popover, which a button has opened. */
bool state_is_modal(const Marks *marks, NodeId element);
bool state_is_shown_popover(const Marks *marks, NodeId element);
bool state_is_behind_dialog(const Marks *marks, NodeId element);
/* Makes it the one that is chosen or, in a list of several, turns it over. */
void state_choose(Marks *marks, NodeId select, NodeId option);
bool state_is_disabled(const Tree *tree, NodeId element);

/* Whether a tap on it does something here: a control, a label or a summary. */
bool state_is_touchable(const Tree *tree, NodeId element);

/* Does what a tap on the element does, and returns the element that gets the focus. */
NodeId state_activate(Marks *marks, NodeId element);

/* Opens every <details> that hides the element. */
void state_reveal(Marks *marks, NodeId element);

/* The one that stays in sight while `details` is closed, or 0. */
NodeId state_summary_of(const Tree *tree, NodeId details);

/* How far a slider or a gauge has come, from 0 to 1. */
double state_level(const Marks *marks, NodeId element, bool is_slider);
bool state_is_dialog(const Tree *tree, NodeId element);
