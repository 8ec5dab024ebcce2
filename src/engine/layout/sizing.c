/* Edges come first, then heights and aspect ratios, and then the widths that content wants (CSS Sizing 3),
 * from which a box's own width follows. */
#include "engine/layout/sizing.h"

#include "engine/layout/contexts/columns.h"
#include "engine/layout/contexts/flex.h"
#include "engine/layout/contexts/grid.h"
#include "engine/layout/contexts/table.h"
#include "engine/layout/pieces.h"
#include "engine/layout/turning.h"

#include <math.h>

/* An annotation that is longer than its text reaches a little over the text beside it. */
static void let_overhang(Layout *layout, Box *pair) {
    Box *annotation = layout_box(layout, pair->last_child);
    const Box *ruby = layout_box(layout, pair->parent), *next = layout_box(layout, ruby->next);
    if (!annotation || annotation->kind != BOX_BLOCK || ruby->kind != BOX_INLINE)
        return;
    double spare = length_to_pixels(sizing_content_widths(layout, annotation).max);
    for (const Box *box = pair; (box = box_following(layout, box, pair)) != annotation;)
        spare -=
            box->kind == BOX_TEXT ? pieces_text_width(layout, box_style(layout, box), box_text(box), 0) : 0;
    Length overhang =
        length_from_pixels(fmax(0, fmin(spare, box_style(layout, annotation)->font_size.pixels)) / 2);
    if (layout_box(layout, ruby->first_child) == pair &&
        layout_box(layout, layout_box(layout, ruby->parent)->first_child) != ruby)
        pair->metrics->margin[SIDE_LEFT] = -overhang;
    if (!pair->next && next && next->kind == BOX_TEXT)
        pair->metrics->margin[SIDE_RIGHT] = -overhang;
}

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
        /* Room for the arrow. */
        static const int menu_padding[SIDE_COUNT] = {1, 16, 1, 4};
        if (style_widget(style) == WIDGET_MENU)
            box->metrics->padding[side] += length_from_pixels(
                layout->cascade->rules->device.zoom *
                (float)menu_padding[style->is_rtl ? (SIDE_COUNT - side) % SIDE_COUNT : side]);
    }
    if (box->metrics->is_ruby_pair)
        let_overhang(layout, box);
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

Length sizing_stated_height(const Layout *layout, const Box *box, Space space) {
    const Style *style = box_style(layout, box);
    Length height = content_size(style, style->height, space.height, box_edges_down(box));
    if (style->height.kind == DIMENSION_STRETCH && space.height != INDEFINITE)
        height = int_max(0, length_add(space.height, -box_edges_down(box) - box->metrics->margin[SIDE_TOP] -
                                                         box->metrics->margin[SIDE_BOTTOM]));
    return height == INDEFINITE ? INDEFINITE : sizing_clamp_height(layout, box, space, height);
}

Length sizing_definite_height(const Layout *layout, const Box *box, Space space) {
    Length height = sizing_stated_height(layout, box, space);
    if (height != INDEFINITE || box->kind != BOX_BLOCK ||
        (box_style(layout, box)->aspect_ratio == 0 && !(box->flags & BOX_IS_FRAME)))
        return height;
    return sizing_clamp_height(layout, box, space,
                               sizing_ratio(layout, box) > 0 ? sizing_height_by_ratio(layout, box)
                                                             : sizing_own_height(layout, box));
}

static Length natural_length(const Layout *layout, const Box *box, int pixels) {
    return length_from_pixels((double)pixels * box_style(layout, box)->zoom / box->metrics->picture.density);
}

static bool has_natural_ratio(const Layout *layout, const Box *box) {
    return box->kind == BOX_PICTURE && box->metrics->picture.id &&
           !box->metrics->picture.natural.lacks_ratio && box->metrics->picture.natural.width &&
           box->metrics->picture.natural.height && box_style(layout, box)->aspect_ratio <= 0;
}

double sizing_ratio(const Layout *layout, const Box *box) {
    if (has_natural_ratio(layout, box))
        return (double)box->metrics->picture.natural.width / box->metrics->picture.natural.height;
    return box->kind == BOX_BLOCK || box->kind == BOX_PICTURE ? fabsf(box_style(layout, box)->aspect_ratio)
                                                              : 0;
}

static bool ratio_includes_edges(const Layout *layout, const Box *box) {
    return box_style(layout, box)->border_box && box_style(layout, box)->aspect_ratio > 0;
}

Length sizing_width_by_ratio(const Layout *layout, const Box *box, Length height) {
    int edges = ratio_includes_edges(layout, box);
    return int_max(
        0, length_of(((double)height + edges * box_edges_down(box)) * sizing_ratio(layout, box) + 1e-6) -
               edges * box_edges_across(box));
}

Length sizing_height_by_ratio(const Layout *layout, const Box *box) {
    int edges = ratio_includes_edges(layout, box);
    return int_max(
        0, length_of((box->area.width - !edges * box_edges_across(box)) / sizing_ratio(layout, box) + 1e-6) -
               edges * box_edges_down(box));
}

Length sizing_own_height(const Layout *layout, const Box *box) {
    const Style *style = box_style(layout, box);
    if (box->kind == BOX_PICTURE)
        return sizing_ratio(layout, box) > 0
                   ? sizing_height_by_ratio(layout, box)
                   : natural_length(layout, box, box->metrics->picture.natural.height);
    if (style->containment & CONTAIN_SIZE && box->kind == BOX_BLOCK)
        return 0;
    return dimension_is_auto(style->natural_height) || (style->widget == WIDGET_SLIDER && !style->appearance)
               ? INDEFINITE
               : length_of(style->natural_height.fixed +
                           (double)style->natural_height.percent * style_line_height(style));
}

/* The width that a picture has when only its height and that height's limits are given (CSS 2.1, 10.3.2). */
static Length picture_width(const Layout *layout, const Box *box, Space space, Length room) {
    NaturalSize natural = box->metrics->picture.natural;
    Length width = natural.is_only_ratio ? room : natural_length(layout, box, natural.width);
    if (sizing_ratio(layout, box) == 0)
        return width;
    Length height = sizing_stated_height(layout, box, space),
           natural_height = length_of(width / sizing_ratio(layout, box) + 1e-6);
    if (height == INDEFINITE)
        height = sizing_clamp_height(layout, box, space, natural_height);
    return height != natural_height ? sizing_width_by_ratio(layout, box, height) : width;
}

static WidthRange measure_content(Layout *layout, Box *box) {
    const Style *style = box_style(layout, box);
    Length own = box->kind == BOX_PICTURE  ? picture_width(layout, box, (Space){.height = INDEFINITE}, 0)
                 : box->kind == BOX_BULLET ? box->area.width
                                           : style->natural_width.fixed;
    if (style->containment & CONTAIN_WIDTH && box->kind == BOX_BLOCK)
        return (WidthRange){0};
    if (box_holds_turned(box))
        return turning_content_widths(layout, box, (Space){.height = INDEFINITE});
    if (box->kind == BOX_TABLE)
        return table_content_widths(layout, box);
    if (box->kind == BOX_PICTURE || box->kind == BOX_BULLET || own)
        return (WidthRange){own, own};
    if (style_has_columns(style))
        return columns_content_widths(layout, box);
    return (!(box->flags & BOX_HAS_ITEMS) ? pieces_content_widths
            : style_is_grid(style)        ? grid_content_widths
                                          : flex_content_widths)(layout, box);
}

WidthRange sizing_content_widths(Layout *layout, Box *box) {
    if (!(box->flags & BOX_MEASURED)) {
        WidthRange range = measure_content(layout, box);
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
    if (width.kind == DIMENSION_STRETCH && whole != INDEFINITE)
        return room;
    return fit_content(layout, box,
                       width.kind == DIMENSION_MIN_CONTENT   ? 0
                       : width.kind == DIMENSION_MAX_CONTENT ? LENGTH_MAX
                                                             : room);
}

/* The limits of its height hold for its width too (CSS Sizing 4, 4.4). */
static Length clamp_through_ratio(const Layout *layout, const Box *box, Space space, Length width) {
    Length least = sizing_clamp_height(layout, box, space, 0),
           most = sizing_clamp_height(layout, box, space, LENGTH_MAX);
    return clamp_between(width, least ? sizing_width_by_ratio(layout, box, least) : 0,
                         most < LENGTH_MAX ? sizing_width_by_ratio(layout, box, most) : INDEFINITE);
}

Length sizing_width(Layout *layout, Box *box, Space space, Length room, AutoWidth auto_width) {
    const Style *style = box_style(layout, box);
    if (box->kind == BOX_BULLET)
        return box->area.width;
    if (box_turn(box) == TURN_CROSSWISE) {
        /* The width that its lines take depends on the height that they have. */
        box->metrics->min_content = box->metrics->max_content =
            turning_content_widths(layout, box, space).max;
        box->flags |= BOX_MEASURED;
        auto_width = auto_width == WIDTH_FILLS && !(box->flags & BOX_ABSOLUTE) ? WIDTH_SHRINKS : auto_width;
    }
    Length edges = box_edges_across(box);
    room = int_max(
        0, length_add(room, -edges - box->metrics->margin[SIDE_LEFT] - box->metrics->margin[SIDE_RIGHT]));
    Length width = content_width(layout, box, style->width, space.width, room);
    Length height = style->aspect_ratio != 0 ? sizing_stated_height(layout, box, space) : INDEFINITE;
    bool is_auto = width == INDEFINITE, follows_height = height != INDEFINITE;
    bool goes_by_content =
        style->width.kind >= DIMENSION_MIN_CONTENT && style->width.kind <= DIMENSION_FIT_CONTENT;
    if (follows_height && box->kind == BOX_BLOCK &&
        (goes_by_content || (is_auto && auto_width != WIDTH_STRETCHES)))
        width = sizing_width_by_ratio(layout, box, height);
    else if (is_auto && auto_width == WIDTH_STRETCHES)
        width = room;
    else if (is_auto && box->kind == BOX_PICTURE)
        width = picture_width(layout, box, space, space.width == INDEFINITE ? 0 : room);
    else if (is_auto)
        width = auto_width == WIDTH_SHRINKS || box->kind == BOX_TABLE || style->widget ||
                        style->natural_width.fixed
                    ? fit_content(layout, box, room)
                    : room;
    if (is_auto && style->aspect_ratio != 0 && box->kind == BOX_BLOCK && !follows_height &&
        auto_width != WIDTH_STRETCHES)
        width = clamp_through_ratio(layout, box, space, width);
    width = clamp_between(width, content_width(layout, box, style->min_width, space.width, room),
                          content_width(layout, box, style->max_width, space.width, room));
    if (box->kind == BOX_TABLE)
        width = int_max(width, sizing_content_widths(layout, box).min);
    return length_add(width, edges);
}

/* What a box's percentages of height go by, as far as styles alone say. Recursion is as deep as the box tree.
 */
static Length stated_height_around(const Layout *layout, const Box *box) {
    const Box *around = layout_box(layout, box->parent);
    while (around && (!box_has_metrics(around) || around->flags & BOX_ANONYMOUS))
        around = layout_box(layout, around->parent);
    if (!around)
        return length_from_pixels(layout->viewport.height);
    bool asks_further =
        box_style(layout, around)->height.kind == DIMENSION_PERCENT && !(around->flags & BOX_ABSOLUTE);
    return around->kind != BOX_BLOCK
               ? INDEFINITE
               : sizing_stated_height(
                     layout, around,
                     (Space){.height = asks_further ? stated_height_around(layout, around) : INDEFINITE});
}

WidthRange sizing_contribution(Layout *layout, Box *box) {
    const Style *style = box_style(layout, box);
    bool follows_height = sizing_ratio(layout, box) > 0 && (style->height.kind == DIMENSION_PERCENT ||
                                                            style->max_height.kind == DIMENSION_PERCENT);
    Space unknown = {0, INDEFINITE, follows_height ? stated_height_around(layout, box) : INDEFINITE};
    sizing_resolve_edges(layout, box, 0);
    Length margins = box->metrics->margin[SIDE_LEFT] + box->metrics->margin[SIDE_RIGHT];
    WidthRange range = {sizing_width(layout, box, unknown, 0, WIDTH_SHRINKS),
                        sizing_width(layout, box, unknown, LENGTH_MAX, WIDTH_SHRINKS)};
    /* A picture or a control sized by a percentage can shrink to nothing. */
    if ((box->kind == BOX_PICTURE || style->natural_width.fixed) &&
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
