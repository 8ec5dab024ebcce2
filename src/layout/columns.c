#include "layout/columns.h"

#include "base/sort.h"

#include <math.h>

/* A stretch down the long column that may not be cut. */
typedef struct {
    Length top, bottom;
} Band;

typedef struct {
    Layout *layout;
    Band *bands;
    size_t band_count;
    Length even_height; /* of a column, if the content could be cut anywhere */
    Length *starts;     /* of each column, in the long one */
    int used;
    Length step; /* from one column to the next */
} Dealer;

static Length gap_of(const Style *style, Length width) {
    return dimension_is_auto(style->column_gap) ? length_from_pixels(style->font_size.pixels)
                                                : int_max(0, dimension_resolve(style->column_gap, width));
}

Columns columns_of(const Style *style, Length width) {
    if (!style_has_columns(style))
        return (Columns){1, width, 0};
    Length gap = gap_of(style, width);
    int count =
        int_min(style->column_count > 0 ? style->column_count : LIMIT_TEXT_COLUMNS, LIMIT_TEXT_COLUMNS);
    if (style->column_width)
        count = int_clamp(length_add(width, gap) / int_max(PIXEL, length_add(style->column_width, gap)), 1,
                          count);
    return (Columns){count, int_max(0, length_add(width, gap) / count - gap), gap};
}

WidthRange columns_content_widths(const Style *style, WidthRange one) {
    double count = int_clamp(style->column_count, 1, LIMIT_TEXT_COLUMNS),
           gaps = (count - 1) * gap_of(style, 0);
    return (WidthRange){style->column_width ? one.min : length_of(count * one.min + gaps),
                        length_of(count * int_max(one.max, style->column_width) + gaps)};
}

static bool has_own_positions(const Box *box) {
    return box->flags & BOX_IS_ROOT;
}

static void add_band(Dealer *dealer, Length top, Length height) {
    Band *band = height > 0 ? ARENA_EXTEND(dealer->layout->scratch, Band, 1) : NULL;
    if (band)
        dealer->bands[dealer->band_count++] = (Band){top, length_add(top, height)};
}

/* A background or border is not drawn in parts, so its box moves whole unless it is much too tall. */
static bool stays_whole(const Dealer *dealer, const Box *box) {
    const Style *style = box_style(dealer->layout, box);
    bool is_decorated = style_has_background(style) || box_edges_down(box) || box_edges_across(box);
    return has_own_positions(box) || !box->first_child || style->avoids_breaks ||
           (is_decorated && box->area.height / 2 <= dealer->even_height);
}

static void find_bands(Dealer *dealer, const Box *parent) {
    FOR_EACH_CHILD(dealer->layout, box, parent) {
        Length line = style_line_height(box_style(dealer->layout, box));
        if (box->flags & (BOX_ABSOLUTE | BOX_OUTSIDE))
            continue;
        if (box->kind == BOX_TEXT) {
            FOR_EACH_FRAGMENT(dealer->layout, fragment, box) {
                Length above = (line - fragment->area.height) / (2 * PIXEL) * PIXEL;
                add_band(dealer, length_add(fragment->area.y, -above), line);
            }
        } else if (box_has_metrics(box) && stays_whole(dealer, box)) {
            add_band(dealer, box->area.y, box->area.height);
        } else {
            find_bands(dealer, box);
        }
    }
}

static int compare_bands(const void *a, const void *b) {
    return ((const Band *)a)->top - ((const Band *)b)->top;
}

/* Lines that touch may overlap by a rounded pixel. */
static void join_bands(Dealer *dealer) {
    sort_stable(dealer->bands, dealer->band_count, sizeof(Band), compare_bands, dealer->layout->scratch);
    size_t kept = 0;
    for (size_t i = 0; i < dealer->band_count; i++) {
        if (kept && dealer->bands[i].top + PIXEL < dealer->bands[kept - 1].bottom)
            dealer->bands[kept - 1].bottom = int_max(dealer->bands[kept - 1].bottom, dealer->bands[i].bottom);
        else
            dealer->bands[kept++] = dealer->bands[i];
    }
    dealer->band_count = kept;
}

/* Whether `count` columns of this height hold everything. */
static bool fill(Dealer *dealer, int count, Length height) {
    dealer->used = 1;
    for (const Band *band = dealer->bands; band < dealer->bands + dealer->band_count; band++) {
        if (length_add(band->bottom, -dealer->starts[dealer->used - 1]) <= height)
            continue;
        if (band == dealer->bands || dealer->used == count || band->bottom - band->top > height)
            return false;
        dealer->starts[dealer->used++] = band->top;
    }
    return true;
}

static int column_at(const Dealer *dealer, Length y) {
    int column = dealer->used - 1;
    while (column && y < dealer->starts[column])
        column--;
    return column;
}

static void move_to_column(const Dealer *dealer, Area *area) {
    int column = column_at(dealer, length_add(area->y, area->height / 2));
    area->x = length_add(area->x, length_of((double)column * dealer->step));
    area->y = length_add(area->y, length_add(dealer->starts[0], -dealer->starts[column]));
}

/* A block that was cut reaches round all its parts. */
static void move_block(const Dealer *dealer, Area *area, Length height) {
    int first = column_at(dealer, length_add(area->y, PIXEL)),
        last = column_at(dealer, length_add(area->y, area->height - 2 * PIXEL));
    if (last <= first) {
        move_to_column(dealer, area);
        return;
    }
    *area = (Area){length_add(area->x, length_of((double)(dealer->step < 0 ? last : first) * dealer->step)),
                   dealer->starts[0], length_of(area->width + fabs((double)(last - first) * dealer->step)),
                   height};
}

static void move_content(const Dealer *dealer, Box *parent, Length height) {
    FOR_EACH_FRAGMENT(dealer->layout, fragment, parent)
        move_to_column(dealer, &fragment->area);
    FOR_EACH_CHILD(dealer->layout, box, parent) {
        if (has_own_positions(box) || !box_has_metrics(box))
            move_to_column(dealer, &box->area);
        else
            move_block(dealer, &box->area, height);
        if (!has_own_positions(box))
            move_content(dealer, box, height);
    }
}

Length columns_deal(Layout *layout, Box *box, Columns columns, Length top, Length bottom) {
    size_t mark = layout->scratch->used;
    Length starts[LIMIT_TEXT_COLUMNS] = {top}, too_low = 0, height = int_max(0, length_add(bottom, -top));
    Dealer dealer = {.layout = layout,
                     .bands = ARENA_EXTEND(layout->scratch, Band, 0),
                     .even_height = height / columns.count,
                     .starts = starts,
                     .step =
                         length_add(columns.width, columns.gap) * (box_style(layout, box)->is_rtl ? -1 : 1)};
    find_bands(&dealer, box);
    join_bands(&dealer);
    if (dealer.band_count) /* The last margin counts. */
        dealer.bands[dealer.band_count - 1].bottom = bottom;
    while (height - too_low > 1) {
        Length middle = too_low + (height - too_low) / 2;
        *(fill(&dealer, columns.count, middle) ? &height : &too_low) = middle;
    }
    fill(&dealer, columns.count, height);
    move_content(&dealer, box, height);
    arena_rewind(layout->scratch, mark);
    return length_add(top, height);
}
