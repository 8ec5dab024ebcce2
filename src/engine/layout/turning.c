#include "engine/layout/turning.h"

#include "engine/layout/flow.h"

unsigned turning_mode_around(const Layout *layout, const Box *box) {
    if (box_turn(box) == TURN_INNER)
        return box_style(layout, box)->writing_mode;
    /* These are placed last, when all else is standing. */
    if (box_is_document_root(layout, box) || box->flags & BOX_ABSOLUTE)
        return WRITING_ACROSS;
    return box_style(layout, layout_box(layout, box->parent))->writing_mode;
}

/* An inner box keeps only the properties that say how its content is arranged. */
static void keep_arrangement(const Layout *layout, Style *style) {
    const Style *initial = cascade_style(layout->cascade, STYLE_INITIAL);
    for (const Property *property = properties; property < properties + property_count; property++)
        if (!(property->flags & (INHERITED | ARRANGES)))
            property_copy(property, style, initial);
    memset(style->border_width, 0, sizeof style->border_width);
    style->outline_width = 0;
    style->is_layer = style->is_stacking_context = style->is_live = style->moves = false;
}

static void change_sides(const Style *upright, unsigned mode, Style *style) {
    for (int side = 0; side < SIDE_COUNT; side++) {
        Side on_page = side_on_page(mode, (Side)side);
        style->margin[side] = upright->margin[on_page];
        style->padding[side] = upright->padding[on_page];
        style->inset[side] = upright->inset[on_page];
        style->border_width[side] = upright->border_width[on_page];
        style->border_style[side] = upright->border_style[on_page];
        style->border_color[side] = upright->border_color[on_page];
    }
    style->width = upright->height;
    style->height = upright->width;
    style->min_width = upright->min_height;
    style->min_height = upright->min_width;
    style->max_width = upright->max_height;
    style->max_height = upright->max_width;
    style->overflow_x = upright->overflow_y;
    style->overflow_y = upright->overflow_x;
    style->aspect_ratio = upright->aspect_ratio != 0 ? 1 / upright->aspect_ratio : 0;
    if (upright->natural_width.fixed && upright->natural_height.fixed) {
        style->natural_width = upright->natural_height;
        style->natural_height = upright->natural_width;
    }
}

static void turn_picture(Box *box) {
    NaturalSize *size = &box->metrics->picture.natural;
    int width = size->width;
    size->width = size->height;
    size->height = width;
}

void turning_lay_down(Layout *layout) {
    layout->upright_styles = (Map){.arena = &layout->text};
    for (BoxId id = 1; id < layout->boxes.count; id++) {
        Box *box = layout_box(layout, id);
        unsigned mode = turning_mode_around(layout, box);
        Style style;
        if (box_turn(box) == TURN_INNER) {
            memcpy(&style, box_style(layout, box), sizeof style);
            keep_arrangement(layout, &style);
            box->style = cascade_share(layout->cascade, &style);
        } else if (mode && box->kind != BOX_TEXT &&
                   map_put(&layout->upright_styles, hash_mix(id, 0), box->style)) {
            memcpy(&style, box_style(layout, box), sizeof style);
            change_sides(box_style(layout, box), mode, &style);
            box->style = cascade_share(layout->cascade, &style);
            if (box->kind == BOX_PICTURE)
                turn_picture(box);
        }
    }
}

static Box *inner_of(const Layout *layout, const Box *outer) {
    return layout_box(layout, outer->first_child);
}

/* The most that its parent or the nearest scroller may be, or else the screen's. */
static Length fallback_height(const Layout *layout, const Box *outer) {
    unsigned mode = turning_mode_around(layout, outer);
    Length screen = PIXEL * (mode ? layout->viewport.width : layout->viewport.height);
    for (const Box *box = layout_box(layout, outer->parent); box && turning_mode_around(layout, box) == mode;
         box = layout_box(layout, box->parent)) {
        if (!box_has_metrics(box) || (box != layout_box(layout, outer->parent) && !(box->flags & BOX_CLIPS)))
            continue;
        Space unknown = {.height = INDEFINITE};
        Length stated = sizing_stated_height(layout, box, unknown);
        Length most = stated != INDEFINITE ? stated : sizing_clamp_height(layout, box, unknown, LENGTH_MAX);
        if (most < screen || box->flags & BOX_CLIPS)
            return int_min(most, screen);
    }
    return screen;
}

Length turning_least_height(Layout *layout, const Box *outer) {
    Box *inner = inner_of(layout, outer);
    return inner->kind == BOX_TABLE && box_turn(outer) == TURN_CROSSWISE
               ? sizing_content_widths(layout, inner).min
               : 0;
}

/* With no height to go by, lines are as long as they need, but no longer than the screen (7.3.2). */
static Length line_length(Layout *layout, Box *outer, Space space, Length height) {
    if (height != INDEFINITE)
        return height;
    Length around =
        box_edges_down(outer) + outer->metrics->margin[SIDE_TOP] + outer->metrics->margin[SIDE_BOTTOM];
    Length room =
        length_add(space.height != INDEFINITE ? space.height : fallback_height(layout, outer), -around);
    WidthRange content = sizing_content_widths(layout, inner_of(layout, outer));
    bool fills = box_is_document_root(layout, outer);
    return sizing_clamp_height(layout, outer, space,
                               fills ? room : int_clamp(room, content.min, content.max));
}

WidthRange turning_content_widths(Layout *layout, Box *outer, Space space) {
    Box *inner = inner_of(layout, outer);
    sizing_resolve_edges(layout, inner, 0);
    if (box_turn(outer) == TURN_MIRRORED)
        return sizing_content_widths(layout, inner);
    Space inside = {0, line_length(layout, outer, space, sizing_stated_height(layout, outer, space)),
                    INDEFINITE};
    flow_set_width(inner, inside.width);
    Length width = flow_natural_height(layout, inner, inside);
    return (WidthRange){width, width};
}

Length turning_layout(Layout *layout, Box *outer, Space space, Length height) {
    Box *inner = inner_of(layout, outer);
    Length width = int_max(0, outer->area.width - box_edges_across(outer));
    sizing_resolve_edges(layout, inner, 0);
    if (box_turn(outer) == TURN_MIRRORED) {
        flow_set_width(inner, width);
        flow_layout_root(layout, inner, (Space){0, width, height}, height);
        return inner->area.height;
    }
    flow_set_width(inner,
                   int_max(line_length(layout, outer, space, height), turning_least_height(layout, outer)));
    flow_layout_root(layout, inner, (Space){0, inner->area.width, width}, width);
    return inner->area.width;
}

typedef struct {
    Layout *layout;
    unsigned mode;
    Area room; /* on the page */
} Turner;

static Area area_on_page(const Turner *turner, Area area) {
    Area room = turner->room;
    if (turner->mode)
        area = (Area){area.y, area.x, area.height, area.width};
    if (side_on_page(turner->mode, SIDE_TOP) == SIDE_RIGHT)
        area.x = length_add(room.width, -length_add(area.x, area.width));
    if (turner->mode == WRITING_SIDEWAYS_UP)
        area.y = length_add(room.height, -length_add(area.y, area.height));
    return (Area){length_add(room.x, area.x), length_add(room.y, area.y), area.width, area.height};
}

static void sides_on_page(unsigned mode, Length sides[SIDE_COUNT]) {
    Length lying[SIDE_COUNT];
    memcpy(lying, sides, sizeof lying);
    for (int side = 0; side < SIDE_COUNT; side++)
        sides[side_on_page(mode, (Side)side)] = lying[side];
}

static void stand_up_metrics(unsigned mode, Box *box) {
    sides_on_page(mode, box->metrics->margin);
    sides_on_page(mode, box->metrics->border);
    sides_on_page(mode, box->metrics->padding);
    if (box->kind == BOX_PICTURE)
        turn_picture(box);
    if (box->kind == BOX_TABLE)
        box->metrics->table.above = box->metrics->table.below = 0;
}

/* Recursion is as deep as the box tree. */
static void stand_up_content(const Turner *turner, const Box *parent) {
    Layout *layout = turner->layout;
    FOR_EACH_FRAGMENT(layout, fragment, parent)
        fragment->area = area_on_page(turner, fragment->area);
    FOR_EACH_CHILD(layout, box, parent) {
        if (box->flags & BOX_ABSOLUTE) {
            box->area = area_on_page(turner, (Area){box->area.x, box->area.y, 0, 0});
            continue;
        }
        StyleId upright = map_get(&layout->upright_styles, hash_mix(layout_box_id(layout, box), 0));
        box->style = upright ? upright : box->style;
        box->area = area_on_page(turner, box->area);
        if (box_has_metrics(box) && turner->mode)
            stand_up_metrics(turner->mode, box);
        if (!box_holds_turned(box))
            stand_up_content(turner, box);
    }
}

void turning_stand_up(Layout *layout, Box *inner) {
    Turner turner = {layout, box_style(layout, inner)->writing_mode,
                     box_content_area(layout_box(layout, inner->parent))};
    inner->area = area_on_page(&turner, inner->area);
    stand_up_content(&turner, inner);
}
