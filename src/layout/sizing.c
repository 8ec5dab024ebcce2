#include "layout/sizing.h"

#include "layout/flex.h"
#include "layout/pieces.h"
#include "layout/table.h"

void sizing_resolve_edges(Layout *layout, Box *box, Length containing_width) {
    const Style *style = box_style(layout, box);
    if (box->kind == BOX_BULLET)
        return;
    if (box->kind == BOX_TABLE)
        table_build_grid(layout, box);
    bool is_collapsed = box->flags & BOX_HAS_GRID && table_collapses(layout, box);
    for (int side = 0; side < SIDE_COUNT; side++) {
        box->metrics->margin[side] = box->kind == BOX_CELL
                                         ? 0
                                         : int_clamp(dimension_resolve(style->margin[side], containing_width),
                                                     -LENGTH_MAX / 8, LENGTH_MAX / 8);
        box->metrics->padding[side] =
            is_collapsed && box->kind == BOX_TABLE
                ? 0
                : int_clamp(dimension_resolve(style->padding[side], containing_width), 0, LENGTH_MAX / 8);
        if (!is_collapsed)
            box->metrics->border[side] = style->border_width[side];
    }
}

/* A width or height as that of the content box, or INDEFINITE. */
static Length content_size(const Style *style, Dimension size, Length whole, Length edges) {
    if (size.kind != DIMENSION_FIXED && (size.kind != DIMENSION_PERCENT || whole == INDEFINITE))
        return INDEFINITE;
    return int_max(0, dimension_resolve(size, whole) - (style->border_box ? edges : 0));
}

static Length clamp_between(Length size, Length least, Length most) {
    return int_max(least, most == INDEFINITE ? size : int_min(size, most));
}

Length sizing_clamp_height(const Layout *layout, const Box *box, Space space, Length content_height) {
    const Style *style = box_style(layout, box);
    Length edges = box_edges_down(box);
    return clamp_between(int_max(0, content_height),
                         content_size(style, style->min_height, space.height, edges),
                         content_size(style, style->max_height, space.height, edges));
}

Length sizing_definite_height(const Layout *layout, const Box *box, Space space) {
    const Style *style = box_style(layout, box);
    Length height = content_size(style, style->height, space.height, box_edges_down(box));
    return height == INDEFINITE ? INDEFINITE : sizing_clamp_height(layout, box, space, height);
}

static Length natural_length(const Layout *layout, const Box *box, int pixels) {
    return length_from_pixels((double)pixels * layout->cascade->rules->device.zoom /
                              box->metrics->picture.density);
}

static bool has_ratio(const Box *box) {
    return box->metrics->picture.id && box->metrics->picture.natural.width &&
           box->metrics->picture.natural.height;
}

/* The width that a picture has when only its height and that height's limits are given (CSS 2.1, 10.3.2). */
static Length picture_width(const Layout *layout, const Box *box, Space space, Length room) {
    NaturalSize natural = box->metrics->picture.natural;
    Length width = natural.is_only_ratio ? room : natural_length(layout, box, natural.width);
    if (!has_ratio(box))
        return width;
    Length height = sizing_definite_height(layout, box, space),
           natural_height = length_of((double)width * natural.height / natural.width);
    if (height == INDEFINITE)
        height = sizing_clamp_height(layout, box, space, natural_height);
    return height != natural_height ? length_of((double)height * natural.width / natural.height) : width;
}

Length sizing_picture_height(const Layout *layout, const Box *box, Space space) {
    NaturalSize natural = box->metrics->picture.natural;
    Length height = sizing_definite_height(layout, box, space),
           width = box->area.width - box_edges_across(box);
    if (height != INDEFINITE)
        return height;
    return sizing_clamp_height(layout, box, space,
                               has_ratio(box) ? length_of((double)width * natural.height / natural.width)
                                              : natural_length(layout, box, natural.height));
}

WidthRange sizing_content_widths(Layout *layout, Box *box) {
    if (!(box->flags & BOX_MEASURED)) {
        Length own = box->kind == BOX_PICTURE ? picture_width(layout, box, (Space){.height = INDEFINITE}, 0)
                                              : box->area.width;
        WidthRange range = box->kind == BOX_TABLE ? table_content_widths(layout, box)
                           : box->kind == BOX_PICTURE || box->kind == BOX_BULLET ? (WidthRange){own, own}
                           : box->flags & BOX_FLEXES ? flex_content_widths(layout, box)
                                                     : pieces_content_widths(layout, box);
        box->metrics->min_content = range.min;
        box->metrics->max_content = int_max(range.min, range.max);
        box->flags |= BOX_MEASURED;
    }
    return (WidthRange){box->metrics->min_content, box->metrics->max_content};
}

static Length fit_content(Layout *layout, Box *box, Length room) {
    WidthRange range = sizing_content_widths(layout, box);
    return int_clamp(room, range.min, range.max);
}

static Length content_width(Layout *layout, Box *box, Dimension width, Length whole, Length room) {
    if (width.kind < DIMENSION_MIN_CONTENT)
        return content_size(box_style(layout, box), width, whole, box_edges_across(box));
    return fit_content(layout, box,
                       width.kind == DIMENSION_MIN_CONTENT   ? 0
                       : width.kind == DIMENSION_MAX_CONTENT ? LENGTH_MAX
                                                             : room);
}

Length sizing_width(Layout *layout, Box *box, Space space, Length room, AutoWidth auto_width) {
    const Style *style = box_style(layout, box);
    if (box->kind == BOX_BULLET)
        return box->area.width;
    Length edges = box_edges_across(box);
    room = int_max(
        0, length_add(room, -edges - box->metrics->margin[SIDE_LEFT] - box->metrics->margin[SIDE_RIGHT]));
    Length width = content_width(layout, box, style->width, space.width, room);
    if (width == INDEFINITE && box->kind == BOX_PICTURE)
        width = picture_width(layout, box, space, space.width == INDEFINITE ? 0 : room);
    else if (width == INDEFINITE)
        width = auto_width == WIDTH_SHRINKS || box->kind == BOX_TABLE ? fit_content(layout, box, room) : room;
    width = clamp_between(width, content_width(layout, box, style->min_width, space.width, room),
                          content_width(layout, box, style->max_width, space.width, room));
    if (box->kind == BOX_TABLE)
        width = int_max(width, sizing_content_widths(layout, box).min);
    return length_add(width, edges);
}

WidthRange sizing_contribution(Layout *layout, Box *box) {
    const Style *style = box_style(layout, box);
    Space unknown = {0, INDEFINITE, INDEFINITE};
    sizing_resolve_edges(layout, box, 0);
    Length margins = box->metrics->margin[SIDE_LEFT] + box->metrics->margin[SIDE_RIGHT];
    WidthRange range = {sizing_width(layout, box, unknown, 0, WIDTH_SHRINKS),
                        sizing_width(layout, box, unknown, LENGTH_MAX, WIDTH_SHRINKS)};
    /* A picture sized by a percentage can shrink to nothing. */
    if (box->kind == BOX_PICTURE &&
        (style->width.kind == DIMENSION_PERCENT || style->max_width.kind == DIMENSION_PERCENT))
        range.min = box_edges_across(box);
    return (WidthRange){length_add(range.min, margins), length_add(range.max, margins)};
}

void sizing_align_in_room(Layout *layout, Box *box, Length room) {
    const Style *style = box_style(layout, box);
    Length spare = length_add(room, -box_outer_width(box));
    bool is_rtl = box_parent_is_rtl(layout, box);
    bool left_is_auto = dimension_is_auto(style->margin[SIDE_LEFT]),
         right_is_auto = dimension_is_auto(style->margin[SIDE_RIGHT]);
    if (!left_is_auto && !right_is_auto && box->parent) {
        uint8_t align = box_style(layout, layout_box(layout, box->parent))->text_align;
        left_is_auto = align == ALIGN_ALL_CENTER || align == ALIGN_ALL_RIGHT;
        right_is_auto = align == ALIGN_ALL_CENTER || align == ALIGN_ALL_LEFT;
    }
    if (spare < 0 ? is_rtl : left_is_auto || (is_rtl && !right_is_auto))
        box->metrics->margin[SIDE_LEFT] += right_is_auto && spare > 0 ? spare / 2 : spare;
}
