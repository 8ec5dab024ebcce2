/* Where a form's controls are on the page. One that is not shown gives 0, NULL or nothing. */
#pragma once

#include "shell/compositor/view.h"

LinkId control_link(const Layout *layout, NodeId control);
/* NULL too if a sheet has made it something that cannot show typing, such as a table's column. */
const Box *control_box(const Layout *layout, NodeId control);
/* Wherever the areas around it have scrolled to. */
Rect control_place(const View *view, NodeId control);
/* Scrolls to it, and returns whether it is in view. */
bool control_reveal(View *view, NodeId control);
/* In the order of Tab; with `attribute`, only one that has it. */
NodeId control_after(const Page *page, NodeId from, const char *attribute);
