/* The size of one box: its edges, its width and height limits, and the widths that its content wants. */
#pragma once

#include "engine/layout/box.h"

enum { INDEFINITE = -1 };

/* A containing block's content box. `height` may be INDEFINITE. */
typedef struct {
    Length left, width, height;
} Space;

typedef struct {
    Length min, max;
} WidthRange;

/* Fills in margins (auto as zero), padding and, unless a table has collapsed them, borders. */
void sizing_resolve_edges(Layout *layout, Box *box, Length containing_width);

/* The widths of the content: with every break taken, and with none. Computed once for each box. */
WidthRange sizing_content_widths(Layout *layout, Box *box);
/* What the box asks of its parent, margins included. */
WidthRange sizing_contribution(Layout *layout, Box *box);

/* Pictures, tables and controls keep their own width where a block fills the room, but they do stretch. */
typedef enum { WIDTH_FILLS, WIDTH_SHRINKS, WIDTH_STRETCHES } AutoWidth;
/* The border box's width, given `room` for the margin box (CSS 2.1, 10.3 and 10.4). */
Length sizing_width(Layout *layout, Box *box, Space space, Length room, AutoWidth auto_width);
/* Shares out what is left of `room` among auto margins, or as the align attribute says. */
void sizing_align_in_room(Layout *layout, Box *box, Length room);

/* The content box's height as `height` gives it, else INDEFINITE. */
Length sizing_stated_height(const Layout *layout, const Box *box, Space space);
/* The content box's height if the style settles it, else INDEFINITE. */
Length sizing_definite_height(const Layout *layout, const Box *box, Space space);
Length sizing_clamp_height(const Layout *layout, const Box *box, Space space, Length content_height);
/* Width over height, from the style or the picture; 0 if it has none. */
double sizing_ratio(const Layout *layout, const Box *box);

/* What the ratio makes of the content's height, and of the box's width as that is set. */
Length sizing_width_by_ratio(const Layout *layout, const Box *box, Length height);
Length sizing_height_by_ratio(const Layout *layout, const Box *box);

/* The content height of a picture, a control or a frame whose width is set; INDEFINITE for other boxes. */
Length sizing_own_height(const Layout *layout, const Box *box);
