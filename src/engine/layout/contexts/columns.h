/* Text columns (CSS Multi-column Layout 1). The content is laid out as one long column, and then cut
 * and dealt out. */
#pragma once

#include "engine/layout/sizing.h"

typedef struct {
    int count;
    Length width, gap;
} Columns;

/* Those that share a content width. A box that asks for none has one. */
Columns columns_of(const Style *style, Length width);
WidthRange columns_content_widths(Layout *layout, Box *box);
/* Cuts the long column `content` into columns no taller than `most`. Returns where they end. */
Length columns_deal(Layout *layout, Box *box, Columns columns, Area content, Length most, OuterColumns outer);
