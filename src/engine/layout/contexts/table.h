/* Tables (CSS 2.1, 17, with the widths of CSS Tables 3, which are the ones that browsers use).
 *
 *   table_grid.c     which slots each cell covers, and collapsed borders
 *   table_columns.c  column widths
 *   table_edges.c     where collapsed borders are drawn
 *   table.c           row heights and positions
 *
 * A cell is measured once and laid out once, so nesting costs linear time. */
#pragma once

#include "engine/layout/sizing.h"

#define FOR_EACH_ROW(layout, row, table) \
    FOR_EACH_CHILD(layout, row##_group, table) \
        if (row##_group->kind == BOX_ROW_GROUP) \
            FOR_EACH_CHILD(layout, row, row##_group)

/* Does nothing the second time. */
void table_build_grid(Layout *layout, Box *table);
/* `box` is a table or one of its cells. */
bool table_collapses(const Layout *layout, const Box *box);
/* In a layer, the backgrounds behind a cell come after the collapsed borders, and must leave them be. */
static inline bool table_spares_borders(const Layout *layout, const Box *cell) {
    return table_collapses(layout, cell) &&
           (box_is_layer(layout, cell) || box_is_layer(layout, layout_box(layout, cell->parent)));
}
/* Positive if `a` wins: by being hidden, wider, of a stronger style, nearer to the cell, or earlier. */
int table_compare_edges(const Layout *layout, BorderSource a, BorderSource b);

/* Gives each collapsed border once, centred on its grid line. Where several meet, the strongest has the
 * joint. */
typedef void (*EdgeVisitor)(const void *context, const Box *cell, Side side, Rect rect);
void table_visit_edges(const Layout *layout, const Box *table, EdgeVisitor visit, const void *context);

/* The next <col>, or <colgroup> without any, after `column`; the first if that is NULL. */
Box *table_next_column(const Layout *layout, const Box *table, const Box *column);
/* Zero when borders collapse. */
Size table_spacing(const Layout *layout, const Box *table);

typedef struct {
    Length min, max, width, x;
    float percent;
    Length beyond_percent; /* with fixed layout, a cell's padding and border come on top */
    bool is_fixed, has_cell;
} Column;

WidthRange table_content_widths(Layout *layout, Box *table);
/* Every column's width and position, taken from the scratch arena; NULL when that is full. */
Column *table_size_columns(Layout *layout, Box *table);

/* The table's edges and width are set. Its rows are stretched to `least_height` of content. */
void table_layout(Layout *layout, Box *table, Length least_height);
