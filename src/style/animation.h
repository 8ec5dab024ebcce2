/* Nothing is animated. An animation that holds its last frame (CSS Animations 1, 3.8) shows that at once. */
#pragma once

#include "style/rules.h"

/* `block` is the inside of an @keyframes rule. */
void animation_define(RuleTable *table, Slice name, Slice block);

/* Takes the first animation from `names`, and gives the declarations of the frame that it ends on, if it
 * keeps them. The three lists are the properties' values, or each the whole shorthand. */
Slice animation_take_end_state(const RuleTable *table, Slice *names, Slice *fill_modes, Slice *directions);
