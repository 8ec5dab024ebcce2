/* Layout: from a styled tree to boxes in page coordinates. When a pool fills, what fitted is laid out. */
#pragma once

#include "layout/box.h"

#define WHOLE_DOCUMENT UINT32_MAX

/* The caller sets the first five fields of `layout`; the pools take all of `memory`. Only the nodes that
 * start before `source_limit` are used, which is how a long page gets its first screen early. */
void layout_run(Layout *layout, Arena memory, uint32_t source_limit);

/* Gives the link's boxes the colours that they have while pressed, or takes those away. Nothing moves. */
void layout_set_pressed(Layout *layout, LinkId link, bool pressed);

/* The element that a URL's #fragment names, or 0. */
NodeId layout_find_target(const Layout *layout, Slice name);
/* The top of the element or, if it has no box, of what follows it. In pixels. */
int layout_position_of(const Layout *layout, NodeId element);
