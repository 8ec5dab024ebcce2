/* Text columns (CSS Multi-column Layout 1). The content is laid out as one long column, and then cut
 * between its lines and dealt out evenly. */
#pragma once

#include "layout/sizing.h"

typedef struct {
    int count;
    Length width, gap;
} Columns;

/* Those that share a content width. A box that asks for none has one. */
Columns columns_of(const Style *style, Length width);
/* The content widths of a box with columns, given those of one column. */
WidthRange columns_content_widths(const Style *style, WidthRange one);
/* Cuts the content, which reaches from `top` to `bottom`. Returns where the longest column ends. */
Length columns_deal(Layout *layout, Box *box, Columns columns, Length top, Length bottom);
