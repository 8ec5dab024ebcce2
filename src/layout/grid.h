/* Grid containers (CSS Grid 1). Arrays by axis have the columns first.
 *
 *   grid_placement.c   which tracks there are, and which each item covers (7 and 8)
 *   grid_tracks.c      the tracks' sizes (11)
 *   grid.c             the items' sizes and positions (10)
 */
#pragma once

#include "layout/sizing.h"

WidthRange grid_content_widths(Layout *layout, Box *container);

/* Lays out the items, and returns the content's height. `height` is that if it is definite. */
Length grid_layout(Layout *layout, Box *container, Space space, Length height);

typedef struct {
    Box *box;
    int start[2], end[2];
    Length least, min, max; /* what it asks of its tracks along the axis being sized, margins included */
    Length baseline;
} GridItem;

typedef struct {
    Dimension least, most;
    Length size, limit, planned, position, baseline;
    bool fits_content, is_collapsed;
} GridTrack;

typedef struct {
    GridTrack *tracks;
    int count;
    Length size, gap; /* `size` may be INDEFINITE */
} GridAxis;

typedef struct {
    Layout *layout;
    Box *box;
    const Style *style;
    GridItem *items;
    size_t count;
    GridAxis axes[2];
} Grid;

/* The axes have their sizes and gaps. Takes from the scratch arena; false when that is full. */
bool grid_place_items(Grid *grid);

/* Returns the size of all tracks with their gaps. */
Length grid_size_tracks(Grid *grid, int axis, Length room);
