#include "engine/layout/contexts/columns.h"

#include "engine/layout/contexts/column_breaks.h"
#include "engine/layout/line.h"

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

WidthRange columns_content_widths(const Style *style, WidthRange one) {
    double count = int_clamp(style->column_count, 1, LIMIT_TEXT_COLUMNS),
           gaps = (count - 1) * gap_of(style, 0);
    return (WidthRange){style->column_width ? one.min : length_of(count * one.min + gaps),
                        length_of(count * int_max(one.max, style->column_width) + gaps)};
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

/* Puts it at `top`, and returns its height. What `room` has no height for goes into more columns. */
static Length deal_row(Dealer *dealer, Row row, Length top, Length room, bool balances) {
    Length height = int_min(room, balanced_height(row, balances ? dealer->columns.count : 1));
    Length start = row.top, next;
    for (int column = 0; start < row.bottom || !column; column++, start = next) {
        Length end = cut_once(&row, start, column + 1 < LIMIT_TEXT_COLUMNS ? height : LENGTH_MAX, &next);
        Point shift = {length_of((double)column * dealer->step), length_add(top, -start)};
        add_cut(dealer, (Cut){start, int_min(end, row.bottom), length_add(start, height), shift});
        add_rule(dealer, column, top, height);
    }
    return height;
}

static const Cut *cut_at(const Dealer *dealer, Length y) {
    size_t low = 0, high = dealer->cut_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(dealer->cuts[middle].start <= y ? &low : &high) = middle;
    }
    return &dealer->cuts[low];
}

static Area moved(Area area, const Cut *cut) {
    return (Area){length_add(area.x, cut->shift.x), length_add(area.y, cut->shift.y), area.width,
                  area.height};
}

static void move_whole(const Dealer *dealer, Area *area) {
    *area = moved(*area, cut_at(dealer, length_add(area->y, area->height / 2)));
}

/* A block that is cut gets a slice in each column, and reaches round them all. */
static void slice(const Dealer *dealer, Box *box) {
    Area whole = box->area;
    Length bottom = length_add(whole.y, whole.height);
    const Cut *first = cut_at(dealer, length_add(whole.y, 1)),
              *last = cut_at(dealer, length_add(bottom, -PIXEL));
    box->area = moved(whole, first);
    Point origin = box->flags & BOX_IS_ROOT ? (Point){box->area.x, box->area.y} : (Point){0};
    for (const Cut *cut = first; cut <= last && last > first; cut++) {
        Length top = int_max(whole.y, cut->start), end = cut == last ? bottom : cut->foot;
        Area part = moved((Area){whole.x, top, whole.width, int_max(0, length_add(end, -top))}, cut);
        if (!(box->flags & BOX_IS_ROOT))
            box->area = cut == first ? part : area_union(box->area, part);
        part.x = length_add(part.x, -origin.x);
        part.y = length_add(part.y, -origin.y);
        line_add_fragment(
            dealer->layout, box,
            (Fragment){.area = part,
                       .start = (uint32_t)length_add(top, -whole.y),
                       .length = cut == last ? 0 : (uint32_t)int_max(PIXEL, length_add(bottom, -cut->end)),
                       .flags = FRAGMENT_IS_SLICE});
    }
}

static void move_lines(const Dealer *dealer, const Box *box) {
    FOR_EACH_FRAGMENT(dealer->layout, fragment, box)
        if (!box_has_metrics(box) || !(fragment->flags & FRAGMENT_IS_RULE))
            move_whole(dealer, &fragment->area);
}

/* Recursion is as deep as the box tree. */
static void move_content(const Dealer *dealer, const Box *parent) {
    move_lines(dealer, parent);
    FOR_EACH_CHILD(dealer->layout, box, parent) {
        bool is_sliced = !(box->flags & BOX_ABSOLUTE) && box_can_be_sliced(dealer->layout, box);
        if (is_sliced && box->flags & BOX_IS_ROOT)
            box->first_fragment = box->last_fragment = 0;
        if (!(box->flags & BOX_IS_ROOT))
            move_content(dealer, box);
        if (is_sliced)
            slice(dealer, box);
        else if (box->flags & BOX_ABSOLUTE)
            box->area = moved(box->area, cut_at(dealer, box->area.y));
        else
            move_whole(dealer, &box->area);
    }
}

Length columns_deal(Layout *layout, Box *box, Columns columns, Area content, Length most) {
    const Style *style = box_style(layout, box);
    size_t mark = layout->scratch->used;
    Breaks breaks = column_breaks_find(layout, box, most);
    Dealer dealer = {.layout = layout,
                     .container = box,
                     .columns = columns,
                     .left = content.x,
                     .step = length_add(columns.width, columns.gap) * (style->is_rtl ? -1 : 1),
                     .cuts = ARENA_EXTEND(layout->scratch, Cut, 0)};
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
