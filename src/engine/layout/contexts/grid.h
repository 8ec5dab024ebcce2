/* Grid containers (CSS Grid 1). Arrays by axis have the columns first.
 *
 *   grid_placement.c   which tracks there are, and which each item covers (7 and 8)
 *   grid_tracks.c      the tracks' sizes (11)
 *   subgrid.c          tracks that a grid borrows from its parent (CSS Grid 2, 9)
 *   grid.c             the items' sizes and positions (10)
 */
#pragma once

#include "engine/layout/sizing.h"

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
    int borrowed;     /* of a subgrid, how many of its parent's tracks it has */
} GridAxis;

struct Grid {
    Layout *layout;
    Box *box;
    const Style *style;
    GridItem *items;
    size_t count;
    GridAxis axes[2];
    const Grid *parent;   /* of a subgrid */
    const GridItem *item; /* the one that is being measured or laid out */
    int depth;            /* in subgrids */
};

/* Whether the item takes its tracks along that axis from the grid. */
bool subgrid_borrows(const Grid *grid, const Box *item, int axis);
/* If `grid` is the item that `parent` is busy with, notes which tracks it borrows. */
void subgrid_attach(Grid *grid, const Grid *parent);
/* Once the parent's tracks have their positions. */
void subgrid_copy_tracks(Grid *grid, int axis);
/* One of a subgrid's items, as its parent sees it. */
GridItem subgrid_lend_item(const Grid *grid, GridItem item, int axis);

/* The axes have their sizes and gaps. Takes from the scratch arena; false when that is full. */
bool grid_place_items(Grid *grid);

/* Returns the size of all tracks with their gaps. */
Length grid_size_tracks(Grid *grid, int axis, Length room);
