/* Margins gather until something stops them from collapsing, and boxes wait for their position until then.
 * So adding a margin and settling come first, then adding each kind of child, and last the entry points
 * for a box that starts a context. */
#include "engine/layout/flow.h"

#include "engine/layout/contexts/columns.h"
#include "engine/layout/contexts/flex.h"
#include "engine/layout/contexts/grid.h"
#include "engine/layout/contexts/table.h"
#include "engine/layout/inline.h"
#include "engine/layout/turning.h"

#include <math.h>

Length flow_next_y(const Flow *flow) {
    return int_max(flow->floor, length_add(flow->y, flow->positive + flow->negative));
}

static void add_margin(Flow *flow, Length margin, bool is_default) {
    if (is_default && flow->drops_default_margins)
        return;
    flow->positive = int_max(flow->positive, margin);
    flow->negative = int_min(flow->negative, margin);
    if (!is_default)
        flow->kept_positive = int_max(flow->kept_positive, margin);
}

static void release_waiting(Flow *flow, uint32_t first, Length top) {
    Layout *layout = flow->layout;
    for (uint32_t i = first; i < layout->waiting.count; i++) {
        const Waiting *waiting = POOL_AT(&layout->waiting, Waiting, i);
        Box *box = layout_box(layout, waiting->box);
        if (box->flags & BOX_FLOATS)
            floats_place(&flow->floats, box, box_style(layout, box), waiting->within, top);
        else
            box->area.y = top;
    }
    pool_truncate(&layout->waiting, first);
}

void flow_settle(Flow *flow) {
    flow->y = flow_next_y(flow);
    flow->positive = flow->negative = flow->kept_positive = 0;
    flow->floor = -LENGTH_MAX;
    flow->drops_default_margins = false;
    release_waiting(flow, flow->first_waiting, flow->y);
}

static bool has_waiting(const Flow *flow) {
    return flow->layout->waiting.count > flow->first_waiting;
}

static bool wait_for_position(Flow *flow, Box *box, Span within) {
    Waiting *waiting = POOL_ADD(&flow->layout->waiting, Waiting);
    if (waiting)
        *waiting = (Waiting){layout_box_id(flow->layout, box), within};
    return waiting;
}

void flow_add_float(Flow *flow, Box *box, Space space) {
    Span within = {space.left, length_add(space.left, space.width)};
    if (!has_waiting(flow) || !wait_for_position(flow, box, within))
        floats_place(&flow->floats, box, box_style(flow->layout, box), within, flow_next_y(flow));
}

void flow_add_absolute(Flow *flow, Box *box) {
    if (has_waiting(flow))
        wait_for_position(flow, box, (Span){0});
}

void flow_add_baseline(Flow *flow, Length baseline, Length indent) {
    if (flow->first_baseline == NO_BASELINE)
        flow->first_baseline = baseline;
    flow->last_baseline = baseline;
    for (; flow->marker_count; flow->marker_count--)
        inline_hang_marker(flow->layout, flow->markers[flow->marker_count - 1], baseline, indent);
}

/* Whether a float that the box clears is still waiting, and so would move down with the box's margin. */
static bool clears_waiting_float(const Flow *flow, uint8_t clear) {
    const Layout *layout = flow->layout;
    for (uint32_t i = layout->waiting.count; i-- > flow->first_waiting;) {
        const Box *box = layout_box(layout, POOL_AT(&layout->waiting, Waiting, i)->box);
        if (box->flags & BOX_FLOATS && box_style(layout, box)->floating & clear)
            return true;
    }
    return false;
}

/* Adds the top margin. Returns whether the box has clearance (CSS 2.1, 9.5.2). */
static bool add_top_margin(Flow *flow, const Box *box, const Style *style) {
    Length margin = box->metrics->margin[SIDE_TOP];
    bool follows_float = style->clear && clears_waiting_float(flow, style->clear);
    Length unmoved = length_add(flow->y, int_max(flow->positive, margin) + int_min(flow->negative, margin));
    bool has_clearance =
        follows_float || (style->clear && floats_clearance(&flow->floats, style->clear) > unmoved);
    if (has_clearance) {
        flow_settle(flow);
        flow->floor = floats_clearance(&flow->floats, style->clear);
        /* The box's margins would have moved that float too, so they cannot take it past the float. */
        if (follows_float)
            flow->y = -LENGTH_MAX;
    }
    add_margin(flow, margin,
               style->has_default_top_margin && tree_html_tag(flow->layout->tree, box->node) != NAME_hr);
    return has_clearance;
}

/* For a list item without a line. Its marker hangs at its top, and needs a line only if it has no other
 * height. */
static void hang_lone_markers(Flow *flow, Box *item, Space inside) {
    const Style *style = box_style(flow->layout, item);
    Length top = length_add(item->flags & BOX_IS_ROOT ? 0 : item->area.y, box_edge(item, SIDE_TOP));
    Length line = style_line_height(style), leading = line - style->font.ascent - style->font.descent;
    if (has_waiting(flow) || length_add(flow->y, -top) < line)
        inline_add_empty_line(flow, item, inside);
    for (; flow->marker_count; flow->marker_count--)
        inline_hang_marker(flow->layout, flow->markers[flow->marker_count - 1],
                           length_add(top, leading / 2 + style->font.ascent), 0);
}

static void add_children(Flow *flow, Box *box, Space inside) {
    Layout *layout = flow->layout;
    Box *child = layout_box(layout, box->first_child),
        *marker = child && child->flags & BOX_OUTSIDE ? child : NULL;
    box->first_fragment = box->last_fragment = 0;
    if (box->metrics->first_line_style) {
        flow->first_line_style = box->metrics->first_line_style;
        flow->first_line_base = box->style;
    }
    if (marker) {
        inline_size_marker(layout, marker, inside);
        if (flow->marker_count < (int)COUNT_OF(flow->markers))
            flow->markers[flow->marker_count++] = marker;
        child = layout_box(layout, child->next);
    }
    if (child && child == box_legend(layout, box))
        child = layout_box(layout, child->next);
    for (bool is_first = true; child; is_first = false) {
        if (box_is_flow_block(child)) {
            flow_add_block(flow, child, inside);
            child = layout_box(layout, child->next);
        } else {
            child = inline_layout(flow, box, child, inside, is_first);
        }
    }
    if (marker && flow->marker_count)
        hang_lone_markers(flow, box, inside);
    if (box->metrics->first_line_style)
        flow->first_line_style = 0;
}

static bool is_quirky(const Layout *layout) {
    return layout->tree->mode == MODE_QUIRKS;
}

static bool is_body(const Layout *layout, const Box *box) {
    return box->parent == layout->root && !(box->flags & BOX_ANONYMOUS) &&
           tree_html_tag(layout->tree, box->node) == NAME_body;
}

/* In quirks mode the root and the body are at least as tall as the screen. */
static Length quirky_least_height(const Layout *layout, const Box *box, Space space) {
    if (!is_quirky(layout) || (box->parent && !is_body(layout, box)) || !box_is_in_flow(box))
        return 0;
    return space.height - box_edges_down(box) - box->metrics->margin[SIDE_TOP] -
           box->metrics->margin[SIDE_BOTTOM];
}

/* In quirks mode a percentage height looks past the blocks that have none. */
static Space space_inside(const Layout *layout, const Box *box, Space space, Length left, Length height) {
    if (height == INDEFINITE && is_quirky(layout) && box->kind == BOX_BLOCK && space.height != INDEFINITE &&
        !(box->flags & BOX_ABSOLUTE))
        height = quirky_least_height(layout, box, space) > 0 ? quirky_least_height(layout, box, space)
                                                             : space.height;
    return (Space){length_add(left, box_edge(box, SIDE_LEFT)),
                   int_max(0, box->area.width - box_edges_across(box)), height};
}

/* A block that shares its parent's formatting context (CSS 2.1, 10.6.3). */
static void add_plain_block(Flow *flow, Box *box, Space space, bool has_clearance) {
    Layout *layout = flow->layout;
    box->area.width = sizing_width(layout, box, space, space.width, WIDTH_FILLS);
    sizing_align_in_room(layout, box, space.width);
    box->area.x = length_add(space.left, box->metrics->margin[SIDE_LEFT]);
    box->area.y = flow_next_y(flow);
    uint32_t place = layout->waiting.count;
    if (!wait_for_position(flow, box, (Span){0}) || box_edge(box, SIDE_TOP))
        flow_settle(flow);
    if (box->metrics->border[SIDE_TOP])
        flow->last_ink = length_add(flow->y, box->metrics->border[SIDE_TOP]);
    flow->y = length_add(flow->y, box_edge(box, SIDE_TOP));
    if (is_body(layout, box))
        flow->drops_default_margins = is_quirky(layout);

    Length definite = sizing_definite_height(layout, box, space),
           least = definite == INDEFINITE ? quirky_least_height(layout, box, space) : 0;
    add_children(flow, box, space_inside(layout, box, space, box->area.x, definite));

    bool is_empty = layout->waiting.count > place &&
                    layout_box(layout, POOL_AT(&layout->waiting, Waiting, place)->box) == box;
    if (is_empty && !has_clearance && !box_edge(box, SIDE_BOTTOM) &&
        !sizing_clamp_height(layout, box, space, int_max(definite, least))) {
        /* Margins collapse through it. Its place is settled here unless its parent's is still open. */
        if (place == flow->first_waiting)
            release_waiting(flow, place, flow_next_y(flow));
        box->area.height = 0;
        return;
    }
    if (is_body(layout, box) && is_quirky(layout) && !is_empty)
        flow->positive = flow->kept_positive;
    if (is_empty || box_edge(box, SIDE_BOTTOM))
        flow_settle(flow);
    Length top = length_add(box->area.y, box_edge(box, SIDE_TOP)), used = length_add(flow->y, -top);
    bool is_by_ratio = dimension_is_auto(box_style(layout, box)->height) &&
                       dimension_is_auto(box_style(layout, box)->min_height);
    Length height = definite != INDEFINITE && !is_by_ratio
                        ? definite
                        : sizing_clamp_height(layout, box, space, int_max(int_max(used, definite), least));
    if (definite != INDEFINITE || height != int_max(0, used))
        flow->positive = flow->negative = flow->kept_positive = 0;
    box->area.height = length_add(height, box_edges_down(box));
    flow->y = length_add(box->area.y, box->area.height);
}

/* A formatting context's root may not overlap floats: it narrows, or moves down (CSS 2.1, 9.5). */
static void add_root_block(Flow *flow, Box *box, Space space) {
    Layout *layout = flow->layout;
    const Length *margin = box->metrics->margin;
    Span whole = {space.left, length_add(space.left, space.width)};
    flow_settle(flow);
    Length top = flow->y, height = 0, room, left;
    for (;;) {
        Span span = floats_free_span(&flow->floats, whole, top, height);
        bool is_free = span.left == whole.left && span.right == whole.right;
        /* Margins may lie under the floats. */
        left = span.left == whole.left ? whole.left
                                       : int_max(whole.left, length_add(span.left, -margin[SIDE_LEFT]));
        room = length_add(span.right == whole.right
                              ? whole.right
                              : int_min(whole.right, length_add(span.right, margin[SIDE_RIGHT])),
                          -left);
        Length width = sizing_width(layout, box, space, room, WIDTH_FILLS);
        if (!is_free && length_add(width, margin[SIDE_LEFT]) > length_add(span.right, -left)) {
            top = floats_next_level(&flow->floats, top, height);
            height = 0;
            continue;
        }
        flow_set_width(box, width);
        if (flow->column_height && style_has_columns(box_style(layout, box)) && box->kind == BOX_BLOCK) {
            layout->outer_columns = (OuterColumns){flow->column_height, length_add(top, -flow->column_top)};
            box->flags &= (uint16_t)~BOX_LAID_OUT;
        }
        flow_layout_root(layout, box, space, INDEFINITE);
        layout->outer_columns = (OuterColumns){0};
        Span beside = floats_free_span(&flow->floats, whole, top, box->area.height);
        if (box->area.height <= height || (beside.left == span.left && beside.right == span.right))
            break;
        height = box->area.height;
    }
    sizing_align_in_room(layout, box, room);
    box->area.x = length_add(left, margin[SIDE_LEFT]);
    box->area.y = top;
    flow->y = length_add(top, box->area.height);
    if (box->metrics->first_baseline == NO_BASELINE)
        return;
    Length earlier = flow->last_baseline;
    flow_add_baseline(flow, length_add(top, box->metrics->first_baseline), 0);
    flow->last_baseline = box->kind == BOX_TABLE ? earlier : length_add(top, box->metrics->last_baseline);
}

void flow_add_block(Flow *flow, Box *box, Space space) {
    const Style *style = box_style(flow->layout, box);
    if (style->spans_columns && flow->across_columns.width) {
        space = flow->across_columns;
        box->flags |= BOX_IS_ROOT;
        flow->floor = floats_clearance(&flow->floats, CLEAR_BOTH);
    }
    sizing_resolve_edges(flow->layout, box, space.width);
    bool has_clearance = add_top_margin(flow, box, style);
    if (box->flags & BOX_IS_ROOT)
        add_root_block(flow, box, space);
    else
        add_plain_block(flow, box, space, has_clearance);
    flow->last_ink = flow->y;
    add_margin(flow, box->metrics->margin[SIDE_BOTTOM],
               style->has_default_bottom_margin && tree_html_tag(flow->layout->tree, box->node) == NAME_p);
}

/* Returns how much taller the legend makes the top border (HTML, 15.3.12). */
static Length place_legend(Layout *layout, Box *fieldset) {
    Box *legend = box_legend(layout, fieldset);
    if (!legend)
        return 0;
    Space inside = {0, int_max(0, fieldset->area.width - box_edges_across(fieldset)), INDEFINITE};
    flow_layout_shrunk(layout, legend, inside);
    sizing_align_in_room(layout, legend, inside.width);
    Length border = fieldset->metrics->border[SIDE_TOP];
    legend->area.x = box_edge(fieldset, SIDE_LEFT) + legend->metrics->margin[SIDE_LEFT];
    legend->area.y = int_max(0, (border - legend->area.height) / 2);
    return int_max(0, length_add(legend->area.height, legend->metrics->margin[SIDE_BOTTOM] - border));
}

/* Of the font that its first text is really in. */
static float em_ascent_in(const Layout *layout, const Box *scope) {
    const Style *style = box_style(layout, scope);
    const Box *box = scope;
    while (box && box->kind != BOX_TEXT)
        box = box_following(layout, box, scope);
    if (!box || style_lettering(style))
        return style->font.em_ascent;
    return layout->measurer->tallest_font(layout->measurer->text_context, style->font.id, box_text(box))
        .em_ascent;
}

/* It has been laid out below its text, and goes to where their em squares touch. Returns the text's bottom.
 */
static Length raise_annotation(Layout *layout, Box *pair, Length bottom) {
    Box *annotation = layout_box(layout, pair->last_child);
    if (!annotation || !(annotation->flags & BOX_IS_ROOT) ||
        annotation->metrics->last_baseline == NO_BASELINE)
        return bottom;
    const Style *text = box_style(layout, pair), *own = box_style(layout, annotation);
    Length baseline = pair->first_child == pair->last_child ? 0 : pair->metrics->first_baseline;
    double apart = ceilf(em_ascent_in(layout, pair) * text->font_size.pixels) +
                   ceilf((1 - em_ascent_in(layout, annotation)) * own->font_size.pixels);
    Length rise = length_from_pixels(apart);
    bottom = annotation->area.y;
    annotation->area.y = length_add(baseline, text->writing_mode == WRITING_DOWN_FROM_LEFT ? rise : -rise) -
                         annotation->metrics->last_baseline;
    pair->metrics->first_baseline = pair->metrics->last_baseline = baseline;
    return bottom;
}

/* Returns the content's height, floats included (CSS 2.1, 10.6.7). */
static Length layout_flow(Layout *layout, Box *box, Space space, Length definite) {
    const Style *style = box_style(layout, box);
    Length top = box_edge(box, SIDE_TOP);
    bool is_quirky_container = is_quirky(layout) && (box->kind == BOX_CELL || is_body(layout, box));
    Flow flow = {.layout = layout,
                 .floats = floats_begin(&layout->floats),
                 .y = length_add(top, place_legend(layout, box)),
                 .floor = -LENGTH_MAX,
                 .last_ink = box->metrics->border[SIDE_TOP],
                 .first_waiting = layout->waiting.count,
                 .first_baseline = NO_BASELINE,
                 .last_baseline = NO_BASELINE,
                 .drops_default_margins = is_quirky_container,
                 .lines_left = style->line_clamp};
    Space inside = space_inside(layout, box, space, 0, definite);
    Columns columns = columns_of(style, inside.width);
    OuterColumns outer = layout->outer_columns;
    layout->outer_columns = (OuterColumns){0};
    if (style_has_columns(style)) {
        flow.across_columns = inside;
        flow.column_top = top;
        flow.column_height = style->fills_columns ? int_max(0, definite) : 0;
    }
    inside.left = length_add(inside.left, style->is_rtl ? inside.width - columns.width : 0);
    inside.width = columns.width;
    add_children(&flow, box, inside);
    if (is_quirky_container)
        flow.positive = flow.kept_positive;
    flow_settle(&flow);
    box->metrics->first_baseline = flow.first_baseline;
    box->metrics->last_baseline = flow.last_baseline;
    Length bottom = flow.clamp ? flow.clamp : int_max(flow.y, floats_clearance(&flow.floats, CLEAR_BOTH));
    floats_end(&flow.floats);
    if (box->metrics->is_ruby_pair)
        bottom = raise_annotation(layout, box, bottom);
    if (style_has_columns(style)) {
        Length most = definite != INDEFINITE ? definite : sizing_clamp_height(layout, box, space, LENGTH_MAX);
        bottom = columns_deal(layout, box, columns,
                              (Area){inside.left, top, inside.width, int_max(0, length_add(bottom, -top))},
                              most, outer);
    }
    return int_max(bottom - top, quirky_least_height(layout, box, space));
}

void flow_set_width(Box *box, Length width) {
    if (width != box->area.width)
        box->flags &= (uint16_t)~BOX_LAID_OUT;
    box->area.width = width;
}

/* Whether anything inside would move if the box had another height. */
static bool depends_on_height(const Layout *layout, const Box *box) {
    if (box->kind != BOX_INLINE && (box->kind != BOX_BLOCK || box->flags & BOX_HAS_ITEMS ||
                                    box_holds_turned(box) || style_has_columns(box_style(layout, box))))
        return true;
    FOR_EACH_CHILD(layout, child, box) {
        const Style *style = box_style(layout, child);
        if (child->kind == BOX_INLINE
                ? depends_on_height(layout, child)
                : box_has_metrics(child) &&
                      (style->height.kind == DIMENSION_PERCENT || box_holds_turned(child) ||
                       style->min_height.kind == DIMENSION_PERCENT ||
                       style->max_height.kind == DIMENSION_PERCENT))
            return true;
    }
    return false;
}

/* Returns the height that the content takes. It depends on nothing but the box's size, so asking again is
 * free. */
static Length lay_out_inside(Layout *layout, Box *box, Space space, Length height) {
    Metrics *metrics = box->metrics;
    /* Turned lines go by the space too, and remember their own layout. */
    if (box->flags & BOX_LAID_OUT && !box_holds_turned(box) &&
        (metrics->given_height == height || !depends_on_height(layout, box)))
        return metrics->used_height;
    const Style *style = box_style(layout, box);
    box->flags |= BOX_LAID_OUT;
    metrics->given_height = height;
    metrics->first_baseline = metrics->last_baseline = NO_BASELINE;
    metrics->content_shift = 0;
    Length used = 0, own = sizing_own_height(layout, box);
    if (box_holds_turned(box)) {
        used = turning_layout(layout, box, space, height);
    } else if (box->kind == BOX_TABLE) {
        table_layout(layout, box, sizing_clamp_height(layout, box, space, height));
        used = box->area.height - box_edges_down(box);
    } else if (box->kind != BOX_PICTURE) {
        used = (!(box->flags & BOX_HAS_ITEMS) ? layout_flow
                : style_is_grid(style)        ? grid_layout
                                              : flex_layout)(layout, box, space, height);
    }
    metrics->used_height = own == INDEFINITE ? used : own;
    if (height == INDEFINITE) {
        metrics->natural_height = metrics->used_height;
        metrics->natural_baseline = metrics->first_baseline;
        metrics->natural_for = box->area.width + 1;
    }
    return metrics->used_height;
}

Length flow_natural_height(Layout *layout, Box *box, Space space) {
    return box->metrics->natural_for == box->area.width + 1 ? box->metrics->natural_height
                                                            : lay_out_inside(layout, box, space, INDEFINITE);
}

Length flow_measure_root(Layout *layout, Box *box, Space space) {
    if (box->metrics->natural_for != box->area.width + 1 ||
        sizing_definite_height(layout, box, space) != INDEFINITE || !depends_on_height(layout, box)) {
        flow_layout_root(layout, box, space, INDEFINITE);
        return box->metrics->first_baseline;
    }
    box->area.height = length_add(sizing_clamp_height(layout, box, space, box->metrics->natural_height),
                                  box_edges_down(box));
    return box->metrics->natural_baseline;
}

/* Sets the height, and puts a block's content where align-content says. */
static void finish_root(Layout *layout, Box *box, Length height, Length used) {
    const Style *style = box_style(layout, box);
    Metrics *metrics = box->metrics;
    box->area.height =
        length_add(box->kind == BOX_CELL || box->kind == BOX_TABLE ? used : height, box_edges_down(box));
    if (box->kind != BOX_BLOCK || box->flags & BOX_HAS_ITEMS || box_holds_turned(box))
        return;
    /* A control keeps its content in its middle even if that does not fit. */
    Length spare = style->widget ? height - used : int_max(0, height - used),
           shift = style->align_content == PLACE_CENTER ? spare / 2
                   : style->align_content == PLACE_END  ? spare
                                                        : 0;
    if (metrics->first_baseline != NO_BASELINE)
        metrics->first_baseline = length_add(metrics->first_baseline, shift - metrics->content_shift);
    if (metrics->last_baseline != NO_BASELINE)
        metrics->last_baseline = length_add(metrics->last_baseline, shift - metrics->content_shift);
    metrics->content_shift = shift;
    if (style->widget == WIDGET_CHECKBOX || style->widget == WIDGET_RADIO)
        metrics->first_baseline = metrics->last_baseline = box->area.height;
}

void flow_layout_root(Layout *layout, Box *box, Space space, Length forced_height) {
    const Style *style = box_style(layout, box);
    if (box->kind == BOX_BULLET) {
        box->metrics->first_baseline = NO_BASELINE;
        box->metrics->last_baseline = style->font.ascent;
        return;
    }
    Length height = forced_height != INDEFINITE ? forced_height : sizing_definite_height(layout, box, space);
    if (height != INDEFINITE && style->max_height.kind >= DIMENSION_MIN_CONTENT)
        height = int_min(height, flow_natural_height(layout, box, space));
    if (height != INDEFINITE && style->min_height.kind >= DIMENSION_MIN_CONTENT)
        height = int_max(height, flow_natural_height(layout, box, space));
    Length used = lay_out_inside(layout, box, space, height);
    /* A ratio gives way to content that needs more (CSS Sizing 4, 4.3). */
    bool may_grow = forced_height == INDEFINITE && box->kind == BOX_BLOCK &&
                    dimension_is_auto(style->height) && dimension_is_auto(style->min_height) &&
                    !(box->flags & BOX_CLIPS);
    if (height == INDEFINITE || may_grow)
        height = sizing_clamp_height(layout, box, space, int_max(height, used));
    if (box_holds_turned(box))
        height = int_max(height, turning_least_height(layout, box));
    finish_root(layout, box, height, used);
}

void flow_layout_stretched(Layout *layout, Box *box, Space space, Length height) {
    finish_root(
        layout, box, height,
        lay_out_inside(layout, box, space,
                       box->kind == BOX_BLOCK && !(box->flags & BOX_HAS_ITEMS) && !box_holds_turned(box)
                           ? INDEFINITE
                           : height));
}

void flow_take_baseline(Box *container, const Box *item) {
    Length baseline = item->metrics->first_baseline;
    container->metrics->first_baseline = container->metrics->last_baseline =
        length_add(item->area.y, baseline != NO_BASELINE ? baseline : item->area.height);
}

void flow_layout_shrunk(Layout *layout, Box *box, Space space) {
    sizing_resolve_edges(layout, box, space.width);
    flow_set_width(box, sizing_width(layout, box, space, space.width, WIDTH_SHRINKS));
    flow_layout_root(layout, box, space, INDEFINITE);
}
