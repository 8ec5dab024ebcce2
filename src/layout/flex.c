#include "layout/flex.h"

#include "base/sort.h"
#include "layout/flow.h"

#include <math.h>

/* Sizes are of the border box, along the main axis. */
typedef struct {
    Box *box;
    const Style *style;
    Length base, least, most, size, margins;
    bool is_frozen;
} FlexItem;

typedef struct {
    size_t first, count;
    Length cross, baseline;
} FlexLine;

typedef struct {
    Layout *layout;
    Box *box;
    const Style *style;
    bool is_row;
    Side main_start, cross_start;
    Space inside;
    Length main_size, cross_size, main_gap, cross_gap; /* the sizes may be INDEFINITE */
    FlexItem *items;
    size_t count;
} Flex;

static Side opposite(Side side) {
    return (Side)((side + 2) % SIDE_COUNT);
}

static bool is_row(const Style *style) {
    return style->flex_direction <= FLEX_ROW_REVERSE;
}

WidthRange flex_content_widths(Layout *layout, Box *container) {
    const Style *style = box_style(layout, container);
    WidthRange total = {0};
    Length gap = 0;
    FOR_EACH_CHILD(layout, child, container) {
        if (!box_is_in_flow(child))
            continue;
        WidthRange own = sizing_contribution(layout, child);
        total.min = is_row(style) && !style->flex_wrap ? length_add(total.min, length_add(own.min, gap))
                                                       : int_max(total.min, own.min);
        total.max =
            is_row(style) ? length_add(total.max, length_add(own.max, gap)) : int_max(total.max, own.max);
        gap = dimension_resolve(style->column_gap, 0);
    }
    return total;
}

static uint8_t alignment_of(const Flex *flex, const FlexItem *item) {
    return item->style->align_self ? item->style->align_self : flex->style->align_items;
}

static bool stretches(const Flex *flex, const FlexItem *item) {
    const Style *style = item->style;
    return alignment_of(flex, item) <= PLACE_STRETCH &&
           dimension_is_auto(flex->is_row ? style->height : style->width) &&
           !dimension_is_auto(style->margin[flex->cross_start]) &&
           !dimension_is_auto(style->margin[opposite(flex->cross_start)]);
}

/* A size from the style as that of the border box, or `otherwise`. */
static Length stated_size(const Flex *flex, const FlexItem *item, Dimension size, Length otherwise) {
    Length edges = flex->is_row ? box_edges_across(item->box) : box_edges_down(item->box);
    if (size.kind != DIMENSION_FIXED && (size.kind != DIMENSION_PERCENT || flex->main_size == INDEFINITE))
        return otherwise;
    return int_max(edges,
                   length_add(dimension_resolve(size, flex->main_size), item->style->border_box ? 0 : edges));
}

/* 9.2, with the automatic minimum of 4.5. */
static void determine_base_size(const Flex *flex, FlexItem *item) {
    Box *box = item->box;
    const Style *style = item->style;
    sizing_resolve_edges(flex->layout, box, flex->inside.width);
    Length edges = flex->is_row ? box_edges_across(box) : box_edges_down(box);
    WidthRange content;
    if (flex->is_row) {
        content = sizing_content_widths(flex->layout, box);
    } else {
        bool fills = stretches(flex, item) && !flex->style->flex_wrap;
        flow_set_width(box, sizing_width(flex->layout, box, flex->inside, flex->inside.width,
                                         fills ? WIDTH_FILLS : WIDTH_SHRINKS));
        content.min = content.max = flow_natural_height(flex->layout, box, flex->inside);
    }
    Length stated = stated_size(flex, item, flex->is_row ? style->width : style->height, INDEFINITE);
    item->base = stated_size(flex, item, style->flex_basis,
                             stated != INDEFINITE && dimension_is_auto(style->flex_basis)
                                 ? stated
                                 : length_add(content.max, edges));
    item->most = stated_size(flex, item, flex->is_row ? style->max_width : style->max_height, LENGTH_MAX);
    Length automatic = int_min(int_min(length_add(content.min, edges), item->most),
                               stated == INDEFINITE ? LENGTH_MAX : stated);
    item->least = stated_size(flex, item, flex->is_row ? style->min_width : style->min_height,
                              box->flags & BOX_CLIPS ? edges : automatic);
    item->size = int_clamp(item->base, item->least, item->most);
    item->margins = box->metrics->margin[flex->main_start] + box->metrics->margin[opposite(flex->main_start)];
}

static Length outer_sum(const Flex *flex, const FlexLine *line) {
    double sum = (double)flex->main_gap * ((double)line->count - 1);
    for (const FlexItem *item = flex->items + line->first; item < flex->items + line->first + line->count;
         item++)
        sum += (double)item->size + item->margins;
    return length_of(sum);
}

/* 9.3 */
static FlexLine collect_line(const Flex *flex, size_t first, Length room) {
    FlexLine line = {.first = first, .count = 1};
    double used = (double)flex->items[first].size + flex->items[first].margins;
    for (const FlexItem *next; first + line.count < flex->count; line.count++) {
        next = &flex->items[first + line.count];
        used += (double)flex->main_gap + next->size + next->margins;
        if (flex->style->flex_wrap && used > room)
            break;
    }
    return line;
}

static double factor_of(const FlexItem *item, bool grows) {
    return grows ? item->style->flex_grow.percent : item->style->flex_shrink.percent;
}

/* 9.7. Each round freezes the items that hit a limit; in practice a few rounds settle all. */
static void resolve_flexible_lengths(const Flex *flex, const FlexLine *line, Length room) {
    enum { MOST_ROUNDS = 32 };
    FlexItem *first = flex->items + line->first, *end = first + line->count;
    bool grows = outer_sum(flex, line) < room;
    for (FlexItem *item = first; item < end; item++)
        item->is_frozen =
            factor_of(item, grows) == 0 || (grows ? item->base > item->size : item->base < item->size);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        double factors = 0, weights = 0, violation = 0;
        for (FlexItem *item = first; item < end; item++) {
            if (item->is_frozen)
                continue;
            item->size = item->base;
            factors += factor_of(item, grows);
            weights += factor_of(item, grows) * (grows ? 1 : item->base);
        }
        double spare = ((double)room - outer_sum(flex, line)) * fmin(1, factors);
        for (FlexItem *item = first; item < end; item++) {
            if (item->is_frozen)
                continue;
            Length wanted = length_of(
                item->base +
                (weights > 0 ? spare * factor_of(item, grows) * (grows ? 1 : item->base) / weights : 0));
            item->size = int_clamp(wanted, item->least, item->most);
            violation += (double)item->size - wanted;
        }
        if (violation == 0)
            return;
        for (FlexItem *item = first; item < end; item++)
            item->is_frozen |= item->size == (violation > 0 ? item->least : item->most);
    }
}

static Length baseline_of(const Box *box) {
    return length_add(box->metrics->margin[SIDE_TOP], box->metrics->first_baseline != NO_BASELINE
                                                          ? box->metrics->first_baseline
                                                          : box->area.height);
}

/* 9.4 */
static void determine_cross_size(const Flex *flex, FlexLine *line) {
    Length below = 0;
    for (FlexItem *item = flex->items + line->first; item < flex->items + line->first + line->count; item++) {
        Box *box = item->box;
        if (flex->is_row) {
            flow_set_width(box, item->size);
            Length natural = flow_natural_height(flex->layout, box, flex->inside),
                   stated = sizing_definite_height(flex->layout, box, flex->inside);
            box->area.height = length_add(
                stated != INDEFINITE ? stated : sizing_clamp_height(flex->layout, box, flex->inside, natural),
                box_edges_down(box));
        }
        line->cross = int_max(line->cross, flex->is_row ? box_outer_height(box) : box_outer_width(box));
        if (!flex->is_row || alignment_of(flex, item) != PLACE_BASELINE)
            continue;
        line->baseline = int_max(line->baseline, baseline_of(box));
        below = int_max(below, box_outer_height(box) - baseline_of(box));
        line->cross = int_max(line->cross, length_add(line->baseline, below));
    }
}

/* Where the first of `count` things goes, and in `between` the space added after each. */
static Length distribute(uint8_t placement, Length spare, size_t count, bool is_reversed, Length *between) {
    Length shares = (Length)count + (placement == PLACE_EVENLY) - (placement == PLACE_BETWEEN);
    *between = placement >= PLACE_BETWEEN && spare > 0 && shares ? spare / shares : 0;
    if (placement >= PLACE_BETWEEN)
        return placement == PLACE_EVENLY ? *between : placement == PLACE_AROUND ? *between / 2 : 0;
    if (placement == PLACE_CENTER)
        return spare / 2;
    bool is_at_end = placement == PLACE_END || placement == PLACE_RIGHT;
    return placement == PLACE_FLEX_END || (placement >= PLACE_START && is_at_end != is_reversed) ? spare : 0;
}

static void finish_item(const Flex *flex, const FlexItem *item, const FlexLine *line) {
    Box *box = item->box;
    Length margins =
               box->metrics->margin[flex->cross_start] + box->metrics->margin[opposite(flex->cross_start)],
           height = flex->is_row ? box->area.height : item->size;
    if (stretches(flex, item) && flex->is_row)
        height = sizing_clamp_height(flex->layout, box, flex->inside,
                                     line->cross - margins - box_edges_down(box)) +
                 box_edges_down(box);
    else if (stretches(flex, item))
        flow_set_width(box, sizing_width(flex->layout, box, flex->inside, line->cross, WIDTH_FILLS));
    flow_layout_root(flex->layout, box, flex->inside, int_max(0, height - box_edges_down(box)));
    box->area.height = int_max(height, box->kind == BOX_TABLE ? box->area.height : 0);
}

/* `offset` is that of the margin box from the `start` side of the container's content, which is `whole` long.
 */
static void set_position(const Flex *flex, Box *box, Side start, Length offset, Length whole) {
    Length size = start % 2 ? box->area.width : box->area.height,
           position = length_add(offset, box->metrics->margin[start]);
    if (start == SIDE_RIGHT || start == SIDE_BOTTOM)
        position = length_add(whole, -length_add(position, size));
    *(start % 2 ? &box->area.x : &box->area.y) =
        length_add(position, box_edge(flex->box, start % 2 ? SIDE_LEFT : SIDE_TOP));
}

/* 9.5 and 9.6 */
static void align_line(const Flex *flex, const FlexLine *line, Length cross_offset) {
    FlexItem *first = flex->items + line->first, *end = first + line->count;
    Length spare = length_add(flex->main_size, -outer_sum(flex, line)), between, auto_margins = 0, unused;
    for (FlexItem *item = first; item < end; item++)
        auto_margins += dimension_is_auto(item->style->margin[flex->main_start]) +
                        dimension_is_auto(item->style->margin[opposite(flex->main_start)]);
    Length auto_margin = auto_margins && spare > 0 ? spare / auto_margins : 0;
    Length offset = distribute(flex->style->justify_content, auto_margin ? 0 : spare, line->count,
                               flex->style->flex_direction % 2, &between);
    for (FlexItem *item = first; item < end; item++) {
        const Dimension *margin = item->style->margin;
        finish_item(flex, item, line);
        offset = length_add(offset, dimension_is_auto(margin[flex->main_start]) ? auto_margin : 0);
        set_position(flex, item->box, flex->main_start, offset, flex->main_size);
        offset = length_of((double)offset + item->size + item->margins + flex->main_gap + between +
                           (dimension_is_auto(margin[opposite(flex->main_start)]) ? auto_margin : 0));

        Length room = length_add(line->cross,
                                 -(flex->is_row ? box_outer_height(item->box) : box_outer_width(item->box)));
        bool auto_start = dimension_is_auto(margin[flex->cross_start]),
             auto_end = dimension_is_auto(margin[opposite(flex->cross_start)]);
        Length shift = auto_start || auto_end ? int_max(0, room) * auto_start / (1 + auto_end)
                       : flex->is_row && alignment_of(flex, item) == PLACE_BASELINE
                           ? line->baseline - baseline_of(item->box)
                           : distribute(alignment_of(flex, item), room, 1,
                                        flex->style->flex_wrap == WRAP_REVERSED, &unused);
        set_position(flex, item->box, flex->cross_start, length_add(cross_offset, shift), flex->cross_size);
    }
}

static int by_order(const void *a, const void *b) {
    int32_t first = ((const FlexItem *)a)->style->order, second = ((const FlexItem *)b)->style->order;
    return (first > second) - (first < second);
}

static void gather_items(Flex *flex) {
    Layout *layout = flex->layout;
    flex->items = ARENA_TAKE(layout->scratch, FlexItem, 0);
    FOR_EACH_CHILD(layout, child, flex->box) {
        child->area.x = box_edge(flex->box, SIDE_LEFT);
        child->area.y = box_edge(flex->box, SIDE_TOP);
        if (box_is_in_flow(child) && ARENA_TAKE(layout->scratch, FlexItem, 1))
            flex->items[flex->count++] = (FlexItem){.box = child, .style = box_style(layout, child)};
    }
    sort_stable(flex->items, flex->count, sizeof *flex->items, by_order, layout->scratch);
    for (size_t i = 0; i < flex->count; i++)
        determine_base_size(flex, &flex->items[i]);
}

/* Returns the content's height. */
static Length lay_out_lines(Flex *flex, FlexLine *lines, Space space) {
    size_t count = 0;
    Length tallest = sizing_clamp_height(flex->layout, flex->box, space, LENGTH_MAX), longest = 0,
           across = -flex->cross_gap, between;
    for (size_t first = 0; first < flex->count; first += lines[count++].count) {
        lines[count] = collect_line(flex, first, flex->main_size == INDEFINITE ? tallest : flex->main_size);
        longest = int_max(longest, outer_sum(flex, &lines[count]));
    }
    if (flex->main_size == INDEFINITE)
        flex->main_size = sizing_clamp_height(flex->layout, flex->box, space, longest);
    for (size_t i = 0; i < count; i++) {
        resolve_flexible_lengths(flex, &lines[i], flex->main_size);
        determine_cross_size(flex, &lines[i]);
        across = length_add(across, length_add(lines[i].cross, flex->cross_gap));
    }
    if (flex->cross_size == INDEFINITE)
        flex->cross_size = sizing_clamp_height(flex->layout, flex->box, space, across);
    Length spare = length_add(flex->cross_size, -across);
    bool fills = !flex->style->flex_wrap || (flex->style->align_content <= PLACE_STRETCH && spare > 0);
    Length offset = distribute(flex->style->align_content, fills ? 0 : spare, count,
                               flex->style->flex_wrap == WRAP_REVERSED, &between);
    for (size_t i = 0; i < count; i++) {
        lines[i].cross = length_add(lines[i].cross, fills ? spare / (Length)count : 0);
        align_line(flex, &lines[i], offset);
        offset = length_of((double)offset + lines[i].cross + flex->cross_gap + between);
    }
    const Box *first = flex->items[0].box;
    flex->box->metrics->first_baseline = flex->box->metrics->last_baseline =
        length_add(first->area.y, baseline_of(first) - first->metrics->margin[SIDE_TOP]);
    return flex->is_row ? flex->cross_size : flex->main_size;
}

Length flex_layout(Layout *layout, Box *container, Space space, Length height) {
    static const Side main_starts[] = {SIDE_LEFT, SIDE_RIGHT, SIDE_TOP, SIDE_BOTTOM};
    const Style *style = box_style(layout, container);
    Length width = int_max(0, container->area.width - box_edges_across(container));
    Length gap_across = dimension_resolve(style->column_gap, width),
           gap_down = dimension_resolve(style->row_gap, int_max(0, height));
    bool row = is_row(style);
    Side cross_start = row ? SIDE_TOP : style->is_rtl ? SIDE_RIGHT : SIDE_LEFT;
    Flex flex = {layout,
                 container,
                 style,
                 row,
                 main_starts[style->flex_direction ^ (row && style->is_rtl)],
                 style->flex_wrap == WRAP_REVERSED ? opposite(cross_start) : cross_start,
                 {0, width, height},
                 row ? width : height,
                 row ? height : width,
                 row ? gap_across : gap_down,
                 row ? gap_down : gap_across,
                 NULL,
                 0};
    size_t mark = layout->scratch->used;
    gather_items(&flex);
    FlexLine *lines =
        flex.count ? ARENA_TAKE(layout->scratch, FlexLine, style->flex_wrap ? flex.count : 1) : NULL;
    Length used = lines ? lay_out_lines(&flex, lines, space) : 0;
    arena_rewind(layout->scratch, mark);
    return used;
}
