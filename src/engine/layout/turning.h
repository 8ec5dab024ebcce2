/* Lines that run down (CSS Writing Modes 4). The rest of layout knows only lines that run across.
 *
 * An element whose lines run otherwise than those around it gets two boxes. The outer has its edges and its
 * place, and the inner holds its content. Everything inside is laid out lying down, with styles whose sides
 * have been changed round to suit, and is stood up when it has been placed. */
#pragma once

#include "engine/layout/sizing.h"

/* The writing mode that decides which way is down when the box itself is placed. */
unsigned turning_mode_around(const Layout *layout, const Box *box);

/* Between building boxes and laying them out. */
void turning_lay_down(Layout *layout);

/* These two are for an outer box, and do what sizing_content_widths and flow layout do for others. */
Length turning_least_height(Layout *layout, const Box *outer); /* a table is never shorter than its rows */
WidthRange turning_content_widths(Layout *layout, Box *outer, Space space);
Length turning_layout(Layout *layout, Box *outer, Space space, Length height);

/* For an inner box whose content has been placed from (0, 0), and whose outer box is on the page. */
void turning_stand_up(Layout *layout, Box *inner);
