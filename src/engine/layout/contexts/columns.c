#include "engine/layout/contexts/columns.h"

#include "engine/layout/contexts/column_breaks.h"
#include "engine/layout/line.h"
#include "engine/layout/pieces.h"

#include <math.h>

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

WidthRange columns_content_widths(Layout *layout, Box *box) {
    const Style *style = box_style(layout, box);
    WidthRange one = pieces_content_widths(layout, box);
    double count = int_clamp(style->column_count, 1, LIMIT_TEXT_COLUMNS),
           gaps = (count - 1) * gap_of(style, 0);
    WidthRange all = {style->column_width ? one.min : length_of(count * one.min + gaps),
                      length_of(count * int_max(one.max, style->column_width) + gaps)};
    FOR_EACH_CHILD(layout, child, box) {
        WidthRange own =
            box_spans_columns(layout, child) ? sizing_contribution(layout, child) : (WidthRange){0};
        all = (WidthRange){int_max(all.min, own.min), int_max(all.max, own.max)};
    }
    return all;
}

/* A part of the long column, and how it moves. */
typedef struct {
    Length start, end;
    Length foot; /* where its column ends, in the long one's measure */
    Point shift;
} Cut;

typedef struct {
    Layout *layout;
    Box *container;
    Columns columns;
    Length left, step; /* of the first column, and from one to the next */
    Cut *cuts;
    size_t cut_count;
    OuterColumns outer;
    Point before, after; /* where the root whose content is being moved was, and is */
    bool is_in_root, is_in_columns;
} Dealer;

/* What lies between two spanners. */
typedef struct {
    const Stretch *first, *end;
    Length top, bottom;
} Row;

/* Where the column from `start` ends, and in `next` where the following one starts. */
static Length cut_once(Row *row, Length start, Length height, Length *next) {
    Length limit = length_add(start, int_max(PIXEL, height));
    for (; row->first < row->end && row->first->top <= limit; row->first++) {
        const Stretch *stretch = row->first;
        if (stretch->kind != STRETCH_FORCED && stretch->bottom <= limit)
            continue;
        bool is_pushed = stretch->kind == STRETCH_WHOLE && stretch->top > start;
        row->first += !is_pushed;
        *next = is_pushed ? stretch->top : stretch->bottom;
        return stretch->kind == STRETCH_WHOLE ? *next : stretch->top;
    }
    return *next = limit;
}

/* Whether `count` columns of this height hold it all, with nothing sticking out. */
static bool fits(Row row, int count, Length height) {
    int forced = 0;
    for (const Stretch *stretch = row.first; stretch < row.end; stretch++)
        forced += stretch->kind == STRETCH_FORCED;
    count = int_max(count, forced + 1);
    for (Length start = row.top, next; start < row.bottom; start = next) {
        Length end = int_min(row.bottom, cut_once(&row, start, height, &next));
        if (length_add(end, -start) > height || count-- == 0)
            return false;
    }
    return true;
}

static Length balanced_height(Row row, int count) {
    Length too_low = 0, height = int_max(0, length_add(row.bottom, -row.top));
    while (height - too_low > 1) {
        Length middle = too_low + (height - too_low) / 2;
        *(fits(row, count, middle) ? &height : &too_low) = middle;
    }
    return height;
}

static void add_cut(Dealer *dealer, Cut cut) {
    if (ARENA_EXTEND(dealer->layout->scratch, Cut, 1))
        dealer->cuts[dealer->cut_count++] = cut;
}

/* In the gap before that column. */
static void add_rule(const Dealer *dealer, int column, Length top, Length height) {
    const Style *style = box_style(dealer->layout, dealer->container);
    double middle = dealer->left + (column - 0.5) * dealer->step + dealer->columns.width / 2.0;
    Area area = {length_of(middle - style->rule_width / 2.0), top, style->rule_width, height};
    if (column && style->rule_style != BORDER_NONE && style->rule_style != BORDER_HIDDEN)
        line_add_fragment(dealer->layout, dealer->container,
                          (Fragment){.area = area, .flags = FRAGMENT_IS_RULE});
}

/* From `top` to the foot of the outer column that this is in. */
static Length outer_room(OuterColumns outer, Length top) {
    return outer.height ? outer.height - int_max(0, length_add(outer.above, top)) % outer.height : LENGTH_MAX;
}

/* Then no cut in the outer column would leave any of it there, and it moves on as a whole. */
static bool starts_too_tall(Breaks breaks, OuterColumns outer) {
    return breaks.count && breaks.stretches[0].kind == STRETCH_WHOLE && breaks.stretches[0].top <= 0 &&
           breaks.stretches[0].bottom > outer_room(outer, 0);
}

/* Leaves in `row` what must wait for the next outer column, if it `may_go_on` there. */
static void deal_side_by_side(Dealer *dealer, Row *row, Length top, Length height, bool may_go_on) {
    for (int column = 0;
         (row->top < row->bottom || !column) && !(may_go_on && column == dealer->columns.count); column++) {
        Row rest = *row;
        Length start = row->top,
               end = cut_once(&rest, start, column + 1 < LIMIT_TEXT_COLUMNS ? height : LENGTH_MAX, &rest.top);
        if (may_go_on && length_add(end, -start) > int_max(PIXEL, height) && height < dealer->outer.height)
            return;
        Point shift = {length_of((double)column * dealer->step), length_add(top, -start)};
        add_cut(dealer, (Cut){start, int_min(end, row->bottom), length_add(start, height), shift});
        add_rule(dealer, column, top, height);
        *row = rest;
    }
}

/* Puts it at `top`, and returns its height. What `room` has no height for goes into more columns. */
static Length deal_row(Dealer *dealer, Row row, Length top, Length room, bool balances) {
    Length used = 0;
    for (int turns = 1;; turns++) {
        Length most = outer_room(dealer->outer, length_add(top, used)), left = length_add(room, -used);
        Length height = int_min(left, balanced_height(row, balances ? dealer->columns.count : 1));
        bool may_go_on = height > most && turns < LIMIT_TEXT_COLUMNS;
        deal_side_by_side(dealer, &row, length_add(top, used), may_go_on ? most : height, may_go_on);
        used = length_add(used, may_go_on ? most : height);
        if (!may_go_on || row.top >= row.bottom)
            return used;
    }
}

static const Cut *cut_at(const Dealer *dealer, Length y) {
    y = length_add(y, dealer->before.y);
    size_t low = 0, high = dealer->cut_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(dealer->cuts[middle].start <= y ? &low : &high) = middle;
    }
    return &dealer->cuts[low];
}

static Area moved(const Dealer *dealer, Area area, const Cut *cut) {
    return (Area){length_of((double)area.x + dealer->before.x + cut->shift.x - dealer->after.x),
                  length_of((double)area.y + dealer->before.y + cut->shift.y - dealer->after.y), area.width,
                  area.height};
}

static void move_whole(const Dealer *dealer, Area *area) {
    *area = moved(dealer, *area, cut_at(dealer, length_add(area->y, area->height / 2)));
}

/* A block that is cut gets a slice in each column. It reaches round them all, unless it is a root, whose
 * content counts from its corner. */
static void slice(const Dealer *dealer, Box *box) {
    Area whole = box->area;
    Length bottom = length_add(whole.y, whole.height), up = -dealer->before.y;
    const Cut *first = cut_at(dealer, length_add(whole.y, 1)),
              *last = cut_at(dealer, length_add(bottom, -PIXEL));
    box->area = moved(dealer, whole, first);
    Point origin = box->flags & BOX_IS_ROOT
                       ? (Point){box->area.x, length_add(box->area.y, box->metrics->content_shift)}
                       : (Point){0};
    for (const Cut *cut = first; cut <= last && last > first; cut++) {
        Length top = int_max(whole.y, length_add(cut->start, up)),
               end = cut == last ? bottom : length_add(cut->foot, up);
        Length after = int_max(PIXEL, length_add(bottom, -length_add(cut->end, up)));
        Area part = moved(dealer, (Area){whole.x, top, whole.width, int_max(0, length_add(end, -top))}, cut);
        if (cut == first || !(box->flags & BOX_IS_ROOT))
            box->area = cut == first ? part : area_union(box->area, part);
        part.x = length_add(part.x, -origin.x);
        part.y = length_add(part.y, -origin.y);
        line_add_fragment(dealer->layout, box,
                          (Fragment){.area = part,
                                     .start = (uint32_t)length_add(top, -whole.y),
                                     .length = cut == last ? 0 : (uint32_t)after,
                                     .flags = FRAGMENT_IS_SLICE});
    }
}

static void move_lines(const Dealer *dealer, const Box *box) {
    FOR_EACH_FRAGMENT(dealer->layout, fragment, box)
        if (box != dealer->container || !(fragment->flags & FRAGMENT_IS_RULE))
            move_whole(dealer, &fragment->area);
}

static bool has_slices(const Layout *layout, const Box *box) {
    return box->last_fragment && layout_fragment(layout, box->last_fragment)->flags & FRAGMENT_IS_SLICE;
}

static void move_content(const Dealer *dealer, const Box *parent);

/* Its content is moved in place, so it must be laid out anew before it is dealt again. */
static void slice_root(const Dealer *dealer, Box *box) {
    const Cut *first = cut_at(dealer, length_add(box->area.y, 1));
    Dealer inner = *dealer;
    inner.before = (Point){length_add(dealer->before.x, box->area.x),
                           length_of((double)dealer->before.y + box->area.y + box->metrics->content_shift)};
    inner.after =
        (Point){length_add(inner.before.x, first->shift.x), length_add(inner.before.y, first->shift.y)};
    inner.is_in_root = true;
    inner.is_in_columns |= style_has_columns(box_style(dealer->layout, box));
    if (has_slices(dealer->layout, box))
        box->first_fragment = box->last_fragment = 0;
    move_content(&inner, box);
    box->flags &= (uint16_t)~BOX_LAID_OUT;
    slice(dealer, box);
}

/* Recursion is as deep as the box tree. */
static void move_content(const Dealer *dealer, const Box *parent) {
    Layout *layout = dealer->layout;
    move_lines(dealer, parent);
    FOR_EACH_CHILD(layout, box, parent) {
        bool is_spanner = !dealer->is_in_root && box_spans_columns(layout, box);
        bool is_sliced = !(box->flags & BOX_ABSOLUTE) && !is_spanner && box_can_be_sliced(layout, box);
        if (box->kind == BOX_ROW_GROUP)
            box->first_fragment = box->last_fragment = 0;
        if (dealer->is_in_columns && is_sliced && has_slices(layout, box))
            is_sliced = false;
        if (!(box->flags & BOX_IS_ROOT))
            move_content(dealer, box);
        if (is_sliced)
            (box->flags & BOX_IS_ROOT ? slice_root : slice)(dealer, box);
        else if (box->flags & BOX_ABSOLUTE)
            box->area = moved(dealer, box->area, cut_at(dealer, box->area.y));
        else
            move_whole(dealer, &box->area);
    }
}

Length columns_deal(Layout *layout, Box *box, Columns columns, Area content, Length most,
                    OuterColumns outer) {
    const Style *style = box_style(layout, box);
    size_t mark = layout->scratch->used;
    Breaks breaks = column_breaks_find(layout, box, outer.height ? int_min(most, outer.height) : most);
    if (starts_too_tall(breaks, outer))
        outer = (OuterColumns){0};
    Dealer dealer = {.layout = layout,
                     .container = box,
                     .columns = columns,
                     .outer = outer,
                     .left = content.x,
                     .step = length_add(columns.width, columns.gap) * (style->is_rtl ? -1 : 1),
                     .cuts = ARENA_EXTEND(layout->scratch, Cut, 0)};
    box->metrics->fits_outer_columns = outer.height > 0;
    const Stretch *end = breaks.stretches + breaks.count;
    Row row = {breaks.stretches, breaks.stretches, content.y, 0};
    Length y = content.y, limit = length_add(y, most);
    for (;; row = (Row){row.end + 1, row.end + 1, row.end->bottom, 0}) {
        while (row.end < end && row.end->kind != STRETCH_SPANNER)
            row.end++;
        bool is_last = row.end == end;
        row.bottom = is_last ? int_max(breaks.bottom, length_add(content.y, content.height)) : row.end->top;
        y = length_add(y, deal_row(&dealer, row, y, int_max(0, length_add(limit, -y)),
                                   !is_last || !style->fills_columns));
        if (is_last)
            break;
        /* The margins of two spanners may overlap. */
        Length top = int_max(row.top, row.end->top);
        add_cut(&dealer, (Cut){top, row.end->bottom, top, {0, length_add(y, -top)}});
        y = length_add(y, length_add(row.end->bottom, -top));
    }
    if (dealer.cut_count)
        move_content(&dealer, box);
    arena_rewind(layout->scratch, mark);
    return y;
}
