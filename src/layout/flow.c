#include "layout/flow.h"

#include "layout/flex.h"
#include "layout/inline.h"
#include "layout/table.h"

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
    for (bool is_first = true; child; is_first = false) {
        if (box_is_flow_block(child)) {
            flow_add_block(flow, child, inside);
            child = layout_box(layout, child->next);
        } else {
            child = inline_layout(flow, box, child, inside, is_first);
        }
    }
    if (marker && flow->marker_count)
        inline_add_empty_line(flow, box, inside);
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
    Length height =
        definite != INDEFINITE ? definite : sizing_clamp_height(layout, box, space, int_max(used, least));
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
        flow_layout_root(layout, box, space, INDEFINITE);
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
    sizing_resolve_edges(flow->layout, box, space.width);
    bool has_clearance = add_top_margin(flow, box, style);
    if (box->flags & BOX_IS_ROOT)
        add_root_block(flow, box, space);
    else
        add_plain_block(flow, box, space, has_clearance);
    add_margin(flow, box->metrics->margin[SIDE_BOTTOM],
               style->has_default_bottom_margin && tree_html_tag(flow->layout->tree, box->node) == NAME_p);
}

/* Returns the content's height, floats included (CSS 2.1, 10.6.7). */
static Length layout_flow(Layout *layout, Box *box, Space space, Length definite) {
    Length top = box_edge(box, SIDE_TOP);
    bool is_quirky_container = is_quirky(layout) && (box->kind == BOX_CELL || is_body(layout, box));
    Flow flow = {.layout = layout,
                 .floats = floats_begin(&layout->floats),
                 .y = top,
                 .floor = -LENGTH_MAX,
                 .first_waiting = layout->waiting.count,
                 .first_baseline = NO_BASELINE,
                 .last_baseline = NO_BASELINE,
                 .drops_default_margins = is_quirky_container};
    add_children(&flow, box, space_inside(layout, box, space, 0, definite));
    if (is_quirky_container)
        flow.positive = flow.kept_positive;
    flow_settle(&flow);
    box->metrics->first_baseline = flow.first_baseline;
    box->metrics->last_baseline = flow.last_baseline;
    Length bottom = int_max(flow.y, floats_clearance(&flow.floats, CLEAR_BOTH));
    floats_end(&flow.floats);
    return int_max(bottom - top, quirky_least_height(layout, box, space));
}

void flow_set_width(Box *box, Length width) {
    if (width != box->area.width)
        box->flags &= (uint16_t) ~(BOX_LAID_OUT | BOX_HAS_NATURAL_HEIGHT);
    box->area.width = width;
}

Length flow_natural_height(Layout *layout, Box *box, Space space) {
    if (!(box->flags & BOX_HAS_NATURAL_HEIGHT))
        flow_layout_root(layout, box, space, INDEFINITE);
    return box->metrics->natural_height;
}

/* Whether anything inside would move if the box had another height. */
static bool depends_on_height(const Layout *layout, const Box *box) {
    FOR_EACH_CHILD(layout, child, box)
        if (box_style(layout, child)->height.kind == DIMENSION_PERCENT ||
            box_style(layout, child)->min_height.kind == DIMENSION_PERCENT)
            return true;
    return box->kind != BOX_BLOCK || box->flags & BOX_FLEXES;
}

void flow_layout_root(Layout *layout, Box *box, Space space, Length forced_height) {
    /* Its inside depends on nothing but its size, so asking again costs nothing and nesting stays cheap. */
    if (box->flags & BOX_LAID_OUT && box->metrics->forced_height == forced_height)
        return;
    if (box->flags & BOX_LAID_OUT && forced_height != INDEFINITE && !depends_on_height(layout, box)) {
        box->area.height = length_add(forced_height, box_edges_down(box));
        return;
    }
    box->flags |= BOX_LAID_OUT;
    box->metrics->forced_height = forced_height;
    box->metrics->first_baseline = box->metrics->last_baseline = NO_BASELINE;
    Length height = forced_height != INDEFINITE ? forced_height : sizing_definite_height(layout, box, space);
    Length used = 0;
    if (box->kind == BOX_BULLET) {
        box->metrics->last_baseline = box_style(layout, box)->font.ascent;
    } else if (box->kind == BOX_TABLE) {
        table_layout(layout, box, sizing_clamp_height(layout, box, space, height));
        used = box->area.height - box_edges_down(box);
    } else {
        used = box->kind == BOX_PICTURE  ? sizing_picture_height(layout, box, space)
               : box->flags & BOX_FLEXES ? flex_layout(layout, box, space, height)
                                         : layout_flow(layout, box, space, height);
        if (box->kind == BOX_CELL)
            height = used;
        else if (height == INDEFINITE)
            height = sizing_clamp_height(layout, box, space, used);
        box->area.height = length_add(height, box_edges_down(box));
    }
    if (forced_height != INDEFINITE)
        return;
    box->metrics->natural_height = used;
    box->flags |= BOX_HAS_NATURAL_HEIGHT;
}

void flow_layout_shrunk(Layout *layout, Box *box, Space space) {
    sizing_resolve_edges(layout, box, space.width);
    flow_set_width(box, sizing_width(layout, box, space, space.width, WIDTH_SHRINKS));
    flow_layout_root(layout, box, space, INDEFINITE);
}
