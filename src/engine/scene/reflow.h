/* New words in one paragraph, without a layout of the page. That works where the paragraph keeps its size and
 * its lines, as a clock's does, since nothing outside it can then change. */
#pragma once

#include "engine/scene/display_list.h"

/* The text node has had the text `before`. False if the whole page must be laid out, and then the boxes are
 * spoilt. */
bool reflow_text(Layout *layout, DisplayList *list, NodeId node, Slice before);
