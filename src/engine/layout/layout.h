/* Layout: from a styled tree to boxes in page coordinates. When a pool fills, what fitted is laid out. */
#pragma once

#include "engine/layout/box.h"

#define WHOLE_DOCUMENT UINT32_MAX

/* The caller sets the first five fields of `layout`; the pools take all of `memory`. Only the nodes that
 * start before `source_limit` are used, which is how a long page gets its first screen early. */
void layout_run(Layout *layout, Arena memory, uint32_t source_limit);

/* The element that a URL's #fragment names, or 0. */
NodeId layout_find_target(const Layout *layout, NodeId document, Slice name);
/* The element's box or, if it has none, that of what follows it. May be NULL. */
const Box *layout_box_near(const Layout *layout, NodeId element);
