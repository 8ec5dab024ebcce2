#include "engine/layout/placement.h"

#include "engine/layout/contexts/alignment.h"
#include "engine/layout/drawings/drawing_links.h"
#include "engine/layout/flow.h"
#include "engine/layout/transform.h"
#include "engine/layout/turning.h"

Box *placement_container_of(const Layout *layout, const Box *box) {
    bool is_fixed = box_style(layout, box)->position == POSITION_FIXED;
    Box *ancestor = layout_box(layout, box->parent);
    while (
        ancestor && (is_fixed || !box_is_positioned(layout, ancestor)) && !(ancestor->flags & BOX_IS_FRAME) &&
        ancestor->kind != BOX_PICTURE &&
        !(box_has_metrics(ancestor) && ancestor->parent && style_is_own_world(box_style(layout, ancestor))))
        ancestor = layout_box(layout, ancestor->parent);
    return ancestor;
}

static void move(Area *area, Point by) {
    area->x = length_add(area->x, by.x);
    area->y = length_add(area->y, by.y);
}

/* Away from the side `start`, whose offset wins if both are given. */
static Length relative_offset(const Style *style, Side start, Length whole) {
    Dimension from_start = style->inset[start], from_end = style->inset[(start + 2) % SIDE_COUNT];
    /* A percentage of a height that is not known counts as auto. */
    if (whole == INDEFINITE && from_start.kind == DIMENSION_PERCENT)
        from_start = (Dimension){.kind = DIMENSION_AUTO};
    if (whole == INDEFINITE && from_end.kind == DIMENSION_PERCENT)
        from_end = (Dimension){.kind = DIMENSION_AUTO};
    return dimension_is_auto(from_start) ? -dimension_resolve(from_end, whole)
                                         : dimension_resolve(from_start, whole);
}

static void place(Layout *layout, Box *box, Point origin, const Box *container);

/* `origin` is where the box's formatting context starts on the page. */
static void place_inside(Layout *layout, Box *box, Point origin, const Box *container) {
    if (box_holds_turned(box))
        return;
    if (box->flags & BOX_IS_ROOT)
        origin = (Point){box->area.x, length_add(box->area.y, box->metrics->content_shift)};
    if (box->kind == BOX_TEXT || box->kind == BOX_INLINE)
        box->area = (Area){0};
    FOR_EACH_FRAGMENT(layout, fragment, box) {
        move(&fragment->area, origin);
        if (!box_has_metrics(box))
            box->area = area_union(box->area, fragment->area);
    }
    FOR_EACH_CHILD(layout, child, box) {
        place(layout, child, origin, box_has_metrics(box) ? box : container);
        /* An inline box reaches round the blocks inside it. */
        if (box->kind != BOX_INLINE || !box_is_flow_block(child) || !child->area.height)
            continue;
        Area across = box_content_area(container);
        box->area = area_union(box->area, (Area){across.x, child->area.y, across.width, child->area.height});
    }
}

static void place(Layout *layout, Box *box, Point origin, const Box *container) {
    const Style *style = box_style(layout, box);
    if (box_is_positioned(layout, box) && style->position == POSITION_RELATIVE && container) {
        Area whole = box_content_area(container);
        origin.x = length_add(origin.x, box_style(layout, container)->is_rtl
                                            ? -relative_offset(style, SIDE_RIGHT, whole.width)
                                            : relative_offset(style, SIDE_LEFT, whole.width));
        Dimension stated = box_style(layout, container)->height;
        Length height = box->kind == BOX_ROW ? stated.fixed : whole.height;
        bool is_known = box->kind == BOX_ROW ? stated.kind == DIMENSION_FIXED : !dimension_is_auto(stated);
        origin.y = length_add(origin.y, relative_offset(style, SIDE_TOP, is_known ? height : INDEFINITE));
    }
    move(&box->area, origin);
    if (!(box->flags & BOX_ABSOLUTE))
        place_inside(layout, box, origin, container);
}

/* What is turned is placed after the box that holds it. Recursion is as deep as the box tree. */
static void place_turned(Layout *layout, Box *box) {
    if (box_holds_turned(box)) {
        Box *inner = layout_box(layout, box->first_child);
        place_inside(layout, inner, (Point){0}, NULL);
        turning_stand_up(layout, inner);
    }
    FOR_EACH_CHILD(layout, child, box)
        if (!(child->flags & BOX_ABSOLUTE))
            place_turned(layout, child);
}

/* Whether a box's lines, or their letters, start from that side of the page. */
static bool starts_from(const Style *style, Side side) {
    return side_on_page(style->writing_mode, SIDE_TOP) == side ||
           side_on_page(style->writing_mode, style->is_rtl ? SIDE_RIGHT : SIDE_LEFT) == side;
}

/* One axis of an absolutely positioned box. */
typedef struct {
    Length start, size;   /* of the containing block */
    Length before, after; /* the offsets; auto ones count as zero */
    bool has_before, has_after;
    Side side;
    bool is_rtl;
} Axis;

static Axis axis_of(const Style *style, Side side, Length start, Length size) {
    Dimension before = style->inset[side], after = style->inset[(side + 2) % SIDE_COUNT];
    return (Axis){start,
                  size,
                  dimension_resolve(before, size),
                  dimension_resolve(after, size),
                  !dimension_is_auto(before),
                  !dimension_is_auto(after),
                  side,
                  false};
}

static Length room_on(const Axis *axis) {
    return length_add(axis->size, -length_add(axis->before, axis->after));
}

/* Where the border box starts. `outer` is the size of the margin box, and `unmoved` where that would be in
 * the flow. */
static Length position_on(const Axis *axis, const Style *style, const Box *box, Length outer,
                          Length unmoved) {
    Length spare = length_add(room_on(axis), -outer), position = length_add(axis->start, axis->before);
    bool start_is_auto = dimension_is_auto(style->margin[axis->side]),
         end_is_auto = dimension_is_auto(style->margin[(axis->side + 2) % SIDE_COUNT]);
    if (!axis->has_before)
        position = axis->has_after ? length_add(position, spare) : unmoved;
    else if (axis->has_after && start_is_auto && end_is_auto)
        position = length_add(position, spare >= 0 || axis->side == SIDE_TOP ? spare / 2
                                        : axis->is_rtl                       ? spare
                                                                             : 0);
    else if (axis->has_after && (start_is_auto || (axis->is_rtl && !end_is_auto)))
        position = length_add(position, spare);
    return length_add(position, box->metrics->margin[axis->side]);
}

static Length room_below(const Axis *down, Area within, Length unmoved, bool is_from_bottom) {
    if (down->has_before || down->has_after)
        return room_on(down);
    return is_from_bottom ? length_add(unmoved, -within.y)
                          : length_add(within.height, length_add(within.y, -unmoved));
}

static Area first_screen(const Layout *layout) {
    return (Area){0, 0, layout->viewport.width * PIXEL, layout->viewport.height * PIXEL};
}

/* That of an inline box runs from where its first line starts to where its last ends (CSS 2.1, 10.1). */
static Area area_for_absolutes(const Layout *layout, const Box *container) {
    const Style *style = box_style(layout, container);
    if (box_has_metrics(container) || container->first_fragment == container->last_fragment ||
        style->writing_mode)
        return box_padding_area(container);
    Area first = layout_fragment(layout, container->first_fragment)->area,
         last = layout_fragment(layout, container->last_fragment)->area;
    Area left = style->is_rtl ? last : first, right = style->is_rtl ? first : last;
    Length end = length_add(right.x, right.width), width = int_max(0, length_add(end, -left.x));
    return (Area){style->is_rtl ? length_add(end, -width) : left.x, first.y, width,
                  int_max(0, length_add(length_add(last.y, last.height), -first.y))};
}

/* Takes a box that is laid out in a drawing's units to where that drawing shows them. */
static void fit_into_drawing(Layout *layout, Box *box, const Box *drawing) {
    char buffer[256];
    Writer text = writer_over(buffer, sizeof buffer);
    Area room = box_content_area(drawing);
    double unit = PIXEL * box_style(layout, drawing)->zoom;
    DrawingFit fit = {0, 0, 1, 1};
    drawing_links_write_shape(layout->tree, drawing->node, &text);
    drawing_links_fit(writer_text(&text), room.width / unit, room.height / unit, &fit);
    text = writer_over(buffer, sizeof buffer);
    writer_format(&text, "translate:%fpx %fpx;scale:%f %f",
                  fit.x + drawing->metrics->padding[SIDE_LEFT] / unit,
                  fit.y + drawing->metrics->padding[SIDE_TOP] / unit, fit.scale_x, fit.scale_y);
    box->style = cascade_overlay(layout->cascade, box->style, writer_text(&text), &(PropertySet){0});
}

static void lay_out_absolute(Layout *layout, Box *box) {
    if (box->parent && layout_box(layout, box->parent)->kind == BOX_PICTURE)
        fit_into_drawing(layout, box, layout_box(layout, box->parent));
    const Style *style = box_style(layout, box);
    const Box *container = placement_container_of(layout, box);
    Area within = container ? area_for_absolutes(layout, container) : first_screen(layout);
    Axis across = axis_of(style, SIDE_LEFT, within.x, within.width),
         down = axis_of(style, SIDE_TOP, within.y, within.height);
    Space space = {0, within.width, within.height};
    sizing_resolve_edges(layout, box, within.width);
    const Style *around = box_style(layout, container ? container : layout_box(layout, layout->root));
    across.is_rtl = starts_from(around, SIDE_RIGHT);
    down.is_rtl = starts_from(around, SIDE_BOTTOM);
    /* From the right, the place that it would have had in the flow is that of its right edge. */
    const Box *parent = layout_box(layout, box->parent);
    bool is_from_right = starts_from(box_style(layout, parent ? parent : box), SIDE_RIGHT);
    bool is_from_bottom = starts_from(box_style(layout, parent ? parent : box), SIDE_BOTTOM);
    bool is_aligned = parent && parent->flags & BOX_HAS_ITEMS;
    if (is_aligned)
        box->area.x =
            length_add(box_content_area(parent).x, is_from_right ? box_content_area(parent).width : 0);
    Length room = across.has_before || across.has_after ? room_on(&across)
                  : is_from_right                       ? length_add(box->area.x, -within.x)
                                  : length_add(within.width, length_add(within.x, -box->area.x));
    /* Lines that run down have only the height that the offsets leave. */
    if ((box_holds_turned(box) && dimension_is_auto(style->height)) ||
        style->height.kind == DIMENSION_STRETCH)
        space.height = int_max(0, room_below(&down, within, box->area.y, is_from_bottom));
    box->area.width = sizing_width(layout, box, space, room,
                                   !across.has_before || !across.has_after ? WIDTH_SHRINKS
                                   : style->widget                         ? WIDTH_STRETCHES
                                                                           : WIDTH_FILLS);

    Length height = INDEFINITE,
           edges = box_edges_down(box) + box->metrics->margin[SIDE_TOP] + box->metrics->margin[SIDE_BOTTOM];
    if (down.has_before && down.has_after && dimension_is_auto(style->height) && box->kind == BOX_BLOCK &&
        sizing_definite_height(layout, box, space) == INDEFINITE)
        height = sizing_clamp_height(layout, box, space, length_add(room_on(&down), -edges));
    flow_layout_root(layout, box, space, height);
    Point unmoved = is_aligned
                        ? alignment_static_position(layout, parent, box)
                        : (Point){length_add(box->area.x, is_from_right ? -box_outer_width(box) : 0),
                                  length_add(box->area.y, is_from_bottom ? -box_outer_height(box) : 0)};
    box->area.x = position_on(&across, style, box, box_outer_width(box), unmoved.x);
    box->area.y = position_on(&down, style, box, box_outer_height(box), unmoved.y);
    place_inside(layout, box, (Point){0}, NULL);
    if (layout->has_turns)
        place_turned(layout, box);
}

void placement_run(Layout *layout) {
    Box *root = layout_box(layout, layout->root);
    Area screen = first_screen(layout);
    Space space = {0, screen.width, screen.height};
    if (!(root->flags & BOX_ABSOLUTE)) {
        sizing_resolve_edges(layout, root, space.width);
        root->area.width = sizing_width(layout, root, space, space.width,
                                        root->flags & BOX_FLOATS ? WIDTH_SHRINKS : WIDTH_FILLS);
        sizing_align_in_room(layout, root, space.width);
        root->area.x = root->metrics->margin[SIDE_LEFT];
        root->area.y = root->metrics->margin[SIDE_TOP];
        flow_layout_root(layout, root, space, INDEFINITE);
        if (side_on_page(box_style(layout, root)->writing_mode, SIDE_TOP) == SIDE_RIGHT)
            root->area.x = int_max(root->area.x, length_add(space.width, -root->area.width) -
                                                     root->metrics->margin[SIDE_RIGHT]);
        place(layout, root, (Point){0}, NULL);
        if (layout->has_turns)
            place_turned(layout, root);
    }
    /* Boxes were made in tree order, so each finds its containing block already in place. */
    for (BoxId id = 1; id < layout->boxes.count; id++)
        if (layout_box(layout, id)->flags & BOX_ABSOLUTE)
            lay_out_absolute(layout, layout_box(layout, id));
    if (layout->has_transforms)
        transform_apply(layout);
}
