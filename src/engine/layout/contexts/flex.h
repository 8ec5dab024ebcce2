/* Flex containers (CSS Flexbox 1, section 9). */
#pragma once

#include "engine/layout/sizing.h"

WidthRange flex_content_widths(Layout *layout, Box *container);
/* Lays out the items, and returns the content's height. `height` is that if it is definite. */
Length flex_layout(Layout *layout, Box *container, Space space, Length height);
