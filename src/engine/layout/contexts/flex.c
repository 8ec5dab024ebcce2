/* The functions follow the steps of the specification: base sizes (9.2), lines (9.3), flexible lengths
 * (9.7), cross sizes (9.4) and alignment (9.5 and 9.6). */
#include "engine/layout/contexts/flex.h"

#include "engine/layout/contexts/alignment.h"
#include "engine/layout/flow.h"

#include <math.h>

/* Sizes are of the border box, along the main axis. */
typedef struct {
    Box *box;
    const Style *style;
    Length base, least, most, size, margins, edges, baseline;
    bool is_frozen, is_definite;
    bool lacks_least; /* its content was not measured, which matters only if it has to shrink */
} FlexItem;

typedef struct {
    size_t first, count;
    Length cross, baseline;
} FlexLine;

typedef struct {
    Layout *layout;
    Box *box;
    const Style *style;
    bool is_row; /* the main axis runs across */
    bool has_definite_cross;
    FlexAxes axes;
    Space inside;
    Length main_size, cross_size, main_gap, cross_gap; /* the sizes may be INDEFINITE */
    FlexItem *items;
    size_t count;
} Flex;

static bool is_row(const Style *style) {
    return alignment_flex_axes(style).main.start % 2;
}

/* An item that cannot grow or shrink asks for no more or less than its basis. */
static WidthRange row_contribution(Layout *layout, Box *item) {
    const Style *style = box_style(layout, item);
    WidthRange range = sizing_contribution(layout, item);
    if (style->flex_basis.kind != DIMENSION_FIXED || style->flex_shrink.percent != 0)
        return range;
    Length basis = style->flex_basis.fixed + (style->border_box ? 0 : box_edges_across(item)) +
                   item->metrics->margin[SIDE_LEFT] + item->metrics->margin[SIDE_RIGHT];
    return (WidthRange){int_max(range.min, basis), range.max};
}

WidthRange flex_content_widths(Layout *layout, Box *container) {
    const Style *style = box_style(layout, container);
    WidthRange total = {0};
    Length gap = 0;
    FOR_EACH_CHILD(layout, child, container) {
        if (!box_is_in_flow(child))
            continue;
        WidthRange own = is_row(style) ? row_contribution(layout, child) : sizing_contribution(layout, child);
        total.min = is_row(style) && !style->flex_wrap ? length_add(total.min, length_add(own.min, gap))
                                                       : int_max(total.min, own.min);
        total.max =
            is_row(style) ? length_add(total.max, length_add(own.max, gap)) : int_max(total.max, own.max);
        gap = dimension_resolve(style->column_gap, 0);
    }
    return total;
}

static uint8_t alignment_of(const Flex *flex, const FlexItem *item) {
    return alignment_of_item(flex->style, item->style, false, flex->axes.cross);
}

static bool stretches(const Flex *flex, const FlexItem *item) {
    const Style *style = item->style;
    return alignment_of(flex, item) <= PLACE_STRETCH &&
           dimension_is_auto(flex->is_row ? style->height : style->width) &&
           !dimension_is_auto(style->margin[flex->axes.cross.start]) &&
           !dimension_is_auto(style->margin[side_opposite(flex->axes.cross.start)]);
}

/* A size from the style as that of the border box, or `otherwise`. */
static Length stated_size(const Flex *flex, const FlexItem *item, Dimension size, WidthRange content,
                          Length otherwise) {
    if (size.kind >= DIMENSION_MIN_CONTENT)
        return size.kind == DIMENSION_MIN_CONTENT ? content.min
               : size.kind == DIMENSION_FIT_CONTENT && flex->is_row
                   ? int_clamp(flex->main_size, content.min, content.max)
                   : content.max;
    if (size.kind != DIMENSION_FIXED && (size.kind != DIMENSION_PERCENT || flex->main_size == INDEFINITE))
        return otherwise;
    return int_max(item->edges, length_add(dimension_resolve(size, flex->main_size),
                                           item->style->border_box ? 0 : item->edges));
}

static Length stretched_height(const Flex *flex, const Box *box, Length cross) {
    Length around = box->metrics->margin[SIDE_TOP] + box->metrics->margin[SIDE_BOTTOM] + box_edges_down(box);
    return sizing_clamp_height(flex->layout, box, flex->inside, length_add(cross, -around));
}

/* Along the main axis. A ratio carries a known cross size over to it. */
static WidthRange content_sizes(const Flex *flex, const FlexItem *item) {
    Layout *layout = flex->layout;
    Box *box = item->box;
    bool fills = stretches(flex, item) && !flex->style->flex_wrap, has_ratio = sizing_ratio(layout, box) > 0;
    WidthRange content;
    Length transferred = 0;
    if (flex->is_row) {
        content = sizing_content_widths(layout, box);
        Length height = !has_ratio                          ? INDEFINITE
                        : fills && flex->has_definite_cross ? stretched_height(flex, box, flex->cross_size)
                        : dimension_is_auto(item->style->height)
                            ? INDEFINITE
                            : sizing_definite_height(layout, box, flex->inside);
        has_ratio = height != INDEFINITE;
        transferred = has_ratio ? sizing_width_by_ratio(layout, box, height) : 0;
        if (!has_ratio && box->kind == BOX_PICTURE && box->metrics->picture.natural.is_only_ratio) {
            Length tallest = sizing_clamp_height(layout, box, flex->inside, LENGTH_MAX / 8);
            content.max = int_min(flex->main_size, sizing_width_by_ratio(layout, box, tallest));
        }
    } else {
        flow_set_width(box, sizing_width(layout, box, flex->inside, flex->inside.width,
                                         fills ? WIDTH_STRETCHES : WIDTH_SHRINKS));
        content.min = content.max = flow_natural_height(layout, box, flex->inside);
        transferred = has_ratio ? sizing_height_by_ratio(layout, box) : 0;
    }
    if (has_ratio)
        content = (WidthRange){int_max(transferred, box->kind == BOX_PICTURE ? 0 : content.min), transferred};
    return (WidthRange){length_add(content.min, item->edges), length_add(content.max, item->edges)};
}

static bool is_stated(Dimension size) {
    return size.kind == DIMENSION_FIXED || size.kind == DIMENSION_PERCENT;
}

/* A page's main column is often such an item, and measuring it would read the whole page once more. */
static bool starts_from_style_alone(const Flex *flex, const FlexItem *item, bool scrolls) {
    const Style *style = item->style;
    return flex->is_row && item->box->kind == BOX_BLOCK && style->min_width.kind < DIMENSION_MIN_CONTENT &&
           style->max_width.kind < DIMENSION_MIN_CONTENT &&
           (dimension_is_auto(style->flex_basis)
                ? is_stated(style->width)
                : is_stated(style->flex_basis) && (scrolls || is_stated(style->min_width)));
}

/* 9.2, with the automatic minimum of 4.5. */
static void determine_base_size(const Flex *flex, FlexItem *item, bool must_shrink) {
    Box *box = item->box;
    const Style *style = item->style;
    sizing_resolve_edges(flex->layout, box, flex->inside.width);
    item->edges = flex->is_row ? box_edges_across(box) : box_edges_down(box);
    item->margins = box->metrics->margin[flex->axes.main.start] +
                    box->metrics->margin[side_opposite(flex->axes.main.start)];
    bool clips = box->kind == BOX_PICTURE
                     ? style_clips(style) && tree_node(flex->layout->tree, box->node)->space == NAMESPACE_SVG
                     : box->flags & BOX_CLIPS;
    bool scrolls = clips && style->overflow_x != OVERFLOW_CLIP && style->overflow_y != OVERFLOW_CLIP;
    bool skips_content = !must_shrink && starts_from_style_alone(flex, item, scrolls);
    item->lacks_least = skips_content && !scrolls && dimension_is_auto(style->min_width);
    WidthRange content = skips_content ? (WidthRange){item->edges, item->edges} : content_sizes(flex, item);
    Dimension size = flex->is_row ? style->width : style->height,
              basis = dimension_is_auto(style->flex_basis) ? size : style->flex_basis;
    Length captions =
        box->kind == BOX_TABLE && !flex->is_row ? box->metrics->table.above + box->metrics->table.below : 0;
    item->is_definite = flex->main_size != INDEFINITE || basis.kind == DIMENSION_FIXED;
    item->base = length_add(stated_size(flex, item, basis, content, content.max - captions), captions);
    item->most =
        stated_size(flex, item, flex->is_row ? style->max_width : style->max_height, content, LENGTH_MAX);
    bool is_compressible = flex->is_row && size.kind == DIMENSION_PERCENT && style->natural_width.fixed;
    Length automatic =
        scrolls || is_compressible
            ? item->edges
            : int_min(int_min(content.min, item->most), stated_size(flex, item, size, content, LENGTH_MAX));
    item->least =
        stated_size(flex, item, flex->is_row ? style->min_width : style->min_height, content, automatic);
    if (box->kind == BOX_TABLE)
        item->least = int_max(item->least, content.min);
    item->size = int_clamp(item->base, item->least, item->most);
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

/* Items shrink in proportion to their size too, so that a small one is not gone before a large one has given.
 */
static double weight_of(const FlexItem *item, bool grows) {
    return factor_of(item, grows) * (grows ? 1 : item->base - item->edges);
}

/* 9.7. Each round freezes the items that hit a limit; in practice a few rounds settle all. */
static void resolve_flexible_lengths(const Flex *flex, const FlexLine *line, Length room) {
    enum { MOST_ROUNDS = 32 };
    FlexItem *first = flex->items + line->first, *end = first + line->count;
    Length asked = outer_sum(flex, line);
    if (asked == room)
        return;
    bool grows = asked < room;
    for (FlexItem *item = first; item < end; item++) {
        item->is_frozen =
            factor_of(item, grows) == 0 || (grows ? item->base > item->size : item->base < item->size);
        if (!grows && !item->is_frozen && item->lacks_least)
            determine_base_size(flex, item, true);
    }
    for (int round = 0; round < MOST_ROUNDS; round++) {
        double factors = 0, weights = 0, violation = 0;
        for (FlexItem *item = first; item < end; item++) {
            if (item->is_frozen)
                continue;
            item->size = item->base;
            factors += factor_of(item, grows);
            weights += weight_of(item, grows);
        }
        double spare = ((double)room - outer_sum(flex, line)) * fmin(1, factors);
        for (FlexItem *item = first; item < end; item++) {
            if (item->is_frozen)
                continue;
            Length wanted =
                length_of(item->base + (weights > 0 ? spare * weight_of(item, grows) / weights : 0));
            item->size = int_clamp(wanted, item->least, item->most);
            violation += (double)item->size - wanted;
        }
        if (violation == 0)
            return;
        for (FlexItem *item = first; item < end; item++)
            item->is_frozen |= item->size == (violation > 0 ? item->least : item->most);
    }
}

static bool shares_baseline(const Flex *flex, const FlexItem *item) {
    return alignment_of(flex, item) == PLACE_BASELINE &&
           !dimension_is_auto(item->style->margin[flex->axes.cross.start]) &&
           !dimension_is_auto(item->style->margin[side_opposite(flex->axes.cross.start)]);
}

/* 9.4. Baselines are measured from the side where the line starts. */
static void determine_cross_size(const Flex *flex, FlexLine *line) {
    Length below = 0;
    for (FlexItem *item = flex->items + line->first; item < flex->items + line->first + line->count; item++) {
        Box *box = item->box;
        if (flex->is_row) {
            flow_set_width(box, item->size);
            item->baseline = alignment_baseline(box, flow_measure_root(flex->layout, box, flex->inside));
        } else if (sizing_ratio(flex->layout, box) > 0 && dimension_is_auto(item->style->width) &&
                   !stretches(flex, item)) {
            flow_set_width(
                box,
                sizing_width(flex->layout, box, flex->inside,
                             length_add(sizing_width_by_ratio(flex->layout, box, item->size - item->edges),
                                        box_edges_across(box) + box->metrics->margin[SIDE_LEFT] +
                                            box->metrics->margin[SIDE_RIGHT]),
                             WIDTH_STRETCHES));
        }
        Length outer = flex->is_row ? box_outer_height(box) : box_outer_width(box);
        line->cross = int_max(line->cross, outer);
        if (!shares_baseline(flex, item))
            continue;
        if (!flex->is_row)
            item->baseline = box->metrics->margin[SIDE_LEFT];
        if (flex->axes.cross.start == SIDE_BOTTOM || flex->axes.cross.start == SIDE_RIGHT)
            item->baseline = length_add(outer, -item->baseline);
        line->baseline = int_max(line->baseline, item->baseline);
        below = int_max(below, length_add(outer, -item->baseline));
        line->cross = int_max(line->cross, length_add(line->baseline, below));
    }
}

static void finish_item(const Flex *flex, const FlexItem *item, const FlexLine *line) {
    Box *box = item->box;
    if (!flex->is_row && stretches(flex, item))
        flow_set_width(box, sizing_width(flex->layout, box, flex->inside, line->cross, WIDTH_STRETCHES));
    Length height = !flex->is_row           ? item->size - item->edges
                    : stretches(flex, item) ? stretched_height(flex, box, line->cross)
                                            : INDEFINITE;
    if (box->kind == BOX_TABLE && height != INDEFINITE)
        height = int_max(0, height - box->metrics->table.above - box->metrics->table.below);
    (flex->is_row || item->is_definite ? flow_layout_root : flow_layout_stretched)(flex->layout, box,
                                                                                   flex->inside, height);
}

/* 9.5 and 9.6 */
static void align_line(const Flex *flex, const FlexLine *line, Length cross_offset) {
    FlexItem *first = flex->items + line->first, *end = first + line->count;
    Length spare = length_add(flex->main_size, -outer_sum(flex, line)), between, auto_margins = 0;
    for (FlexItem *item = first; item < end; item++)
        auto_margins += dimension_is_auto(item->style->margin[flex->axes.main.start]) +
                        dimension_is_auto(item->style->margin[side_opposite(flex->axes.main.start)]);
    Length auto_margin = auto_margins && spare > 0 ? spare / auto_margins : 0;
    Length offset = alignment_distribute(flex->style->justify_content, auto_margin ? 0 : spare, line->count,
                                         flex->axes.main, &between);
    for (FlexItem *item = first; item < end; item++) {
        const Dimension *margin = item->style->margin;
        finish_item(flex, item, line);
        offset = length_add(offset, dimension_is_auto(margin[flex->axes.main.start]) ? auto_margin : 0);
        alignment_place(flex->box, item->box, flex->axes.main.start, offset, flex->main_size);
        offset =
            length_of((double)offset + item->size + item->margins + flex->main_gap + between +
                      (dimension_is_auto(margin[side_opposite(flex->axes.main.start)]) ? auto_margin : 0));

        Length room = length_add(line->cross,
                                 -(flex->is_row ? box_outer_height(item->box) : box_outer_width(item->box)));
        Length shift = shares_baseline(flex, item)
                           ? length_add(line->baseline, -item->baseline)
                           : alignment_offset(item->style, alignment_of(flex, item), room, flex->axes.cross);
        alignment_place(flex->box, item->box, flex->axes.cross.start, length_add(cross_offset, shift),
                        flex->cross_size);
    }
}

static void gather_items(Flex *flex) {
    Layout *layout = flex->layout;
    flex->items = ARENA_EXTEND(layout->scratch, FlexItem, 0);
    FOR_EACH_CHILD(layout, child, flex->box) {
        if (box_is_in_flow(child) && ARENA_EXTEND(layout->scratch, FlexItem, 1))
            flex->items[flex->count++] = (FlexItem){.box = child, .style = box_style(layout, child)};
    }

    for (size_t i = 0; i < flex->count; i++)
        determine_base_size(flex, &flex->items[i], false);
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
    Length offset = alignment_distribute(flex->style->align_content, fills ? 0 : spare, count,
                                         flex->axes.cross, &between);
    for (size_t i = 0; i < count; i++) {
        lines[i].cross = length_add(lines[i].cross, fills ? spare / (Length)count : 0);
        align_line(flex, &lines[i], offset);
        offset = length_of((double)offset + lines[i].cross + flex->cross_gap + between);
    }
    const FlexLine *top = &lines[flex->axes.cross.start == flex->axes.cross.text_start ? 0 : count - 1];
    const FlexItem *first = &flex->items[top->first],
                   *leading =
                       flex->axes.main.start == flex->axes.main.text_start ? first : first + top->count - 1;
    for (size_t i = top->count; i-- > 0;)
        leading = flex->is_row && shares_baseline(flex, first + i) ? first + i : leading;
    flow_take_baseline(flex->box, leading->box);
    return flex->is_row ? flex->cross_size : flex->main_size;
}

Length flex_layout(Layout *layout, Box *container, Space space, Length height) {
    const Style *style = box_style(layout, container);
    Length width = int_max(0, container->area.width - box_edges_across(container));
    Length gap_across = dimension_resolve(style->column_gap, width),
           gap_down = dimension_resolve(style->row_gap, int_max(0, height));
    bool row = is_row(style);
    Flex flex = {layout,
                 container,
                 style,
                 row,
                 !row || height != INDEFINITE,
                 alignment_flex_axes(style),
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
