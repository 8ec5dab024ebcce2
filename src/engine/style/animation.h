/* The @keyframes rules of a page, and the frame that an animation holds when it has ended
 * (CSS Animations 1, 3.8). style/timeline.h has the way there. */
#pragma once

#include "engine/style/rules.h"

/* `block` is the inside of an @keyframes rule. */
void animation_define(RuleTable *table, Slice name, Slice block);

/* Takes the first animation from `names`, and gives the declarations of the frame that it ends on, if it
 * keeps them. The three lists are the properties' values, or each the whole shorthand. */
Slice animation_take_end_state(const RuleTable *table, Slice *names, Slice *fill_modes, Slice *directions);
/* The block of the @keyframes rule of that name; empty without one. */
Slice animation_find(const RuleTable *table, Slice name);
