/* A drawing's <filter> (Filter Effects 1, 9). */
#pragma once

#include "engine/markup/tree.h"
#include "engine/style/values/packed.h"

/* Makes it into steps that the painter can apply to a box, and returns how many. That is 0 unless it is one
 * chain of blurs, shifts, shadows and changes of colour, over which the box itself may be put. */
size_t drawing_filter_read(Tree *tree, NodeId filter, const Style *style, Filter *steps, size_t capacity);

/* Whether it is a displacement that does nothing, because its map could betray a visited link (15.2). */
bool drawing_filter_is_tainted(const Tree *tree, NodeId primitive);
