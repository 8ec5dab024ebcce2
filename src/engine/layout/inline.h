/* Inline formatting: cutting pieces into lines beside the floats (CSS 2.1, 9.4.2). */
#pragma once

#include "engine/layout/flow.h"

/* Lays out `container`'s children from `first` up to its next in-flow block, which it returns; or NULL.
 * `is_first` says whether this is where the container's content starts. */
Box *inline_layout(Flow *flow, Box *container, Box *first, Space space, bool is_first);
/* A line for a list item that has nothing but its marker. */
void inline_add_empty_line(Flow *flow, Box *container, Space space);

/* Sizes an outside marker and ends it where its item's border box starts. */
void inline_size_marker(Layout *layout, Box *marker, Space space);
void inline_hang_marker(Layout *layout, Box *marker, Length baseline, Length indent);
