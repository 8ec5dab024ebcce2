/* Filters, clipping shapes, the parts of a border's picture, and the order of fill and stroke. */
#include "engine/style/values/value_parts.h"

#include <math.h>

static bool take_filter_shadow(Slice *inside, const ValueContext *context, Filter *filter) {
    Name list;
    if (!value_shadows.parse(inside, &(Property){.flags = INHERITED | ALLOWS_NEGATIVE}, context, &list))
        return false;
    Shadow shadow = PACKED_AT(context->names, list, Shadow, 0);
    *filter = (Filter){FILTER_SHADOW, (float)length_to_pixels(shadow.blur), shadow.x, shadow.y,
                       .color = shadow.color};
    return true;
}

static bool take_filter(Slice *rest, const ValueContext *context, Filter *filter) {
    CssToken token = css_next(rest);
    int kind = token.kind == CSS_FUNCTION ? slice_word_index(token.text, FILTER_WORDS) : -1;
    *filter = (Filter){FILTER_DRAWN, .amount = 1};
    if (token.kind == CSS_URL && slice_starts_with(token.text, "#"))
        filter->table = names_intern(context->names, token.text);
    if (kind < 0)
        return token.kind == CSS_URL;
    Slice inside = css_take_block(rest, ')');
    Dimension radius = {0};
    double degrees = 0;
    filter->kind = (uint32_t)kind;
    if (kind == FILTER_SHADOW)
        return take_filter_shadow(&inside, context, filter) && css_is_finished(inside);
    if (kind == FILTER_BLUR) {
        value_take_dimension(&inside, 0, context, &radius);
        filter->amount = (float)length_to_pixels(radius.fixed);
    } else if (kind == FILTER_HUE) {
        quantity_take_degrees(&inside, &context->units, &degrees);
        filter->amount = (float)degrees;
    } else if (value_take_factor(&inside, context, &filter->amount) && filter->amount < 0) {
        return false;
    }
    if (kind >= FILTER_OPACITY)
        filter->amount = fminf(1, filter->amount);
    return css_is_finished(inside) && radius.kind != DIMENSION_PERCENT;
}

PARSER(parse_filters) {
    Filter filters[LIMIT_FILTERS];
    size_t count = 0;
    *(Name *)field = NAME_NONE;
    if (css_take_keyword(rest, "none"))
        return true;
    do {
        if (count == COUNT_OF(filters) || !take_filter(rest, context, &filters[count++]))
            return false;
    } while (!css_is_finished(*rest));
    *(Name *)field = value_pack(context, filters, count * sizeof *filters);
    return true;
}

PRINTER(print_filters) {
    Name list = *(const Name *)field;
    for (size_t i = 0; !value_print_unset(field, property, out) && i < PACKED_COUNT(names, list, Filter);
         i++) {
        Filter filter = PACKED_AT(names, list, Filter, i);
        writer_format(
            out, "%s%.*s(%g)", i ? " " : "",
            SLICE_ARGUMENTS(slice_word_at(FILTER_WORDS " url", int_min(FILTER_DRAWN, (int)filter.kind))),
            filter.amount);
    }
}

const ValueType value_filters = {sizeof(Name), parse_filters, print_filters};

static Dimension sum_of(Dimension a, float sign, Dimension b) {
    return (Dimension){.fixed = length_of(a.fixed + (double)sign * b.fixed),
                       .percent = a.percent + sign * b.percent,
                       .kind = DIMENSION_PERCENT};
}

/* One to four values, which go round clockwise. Returns how many were given. */
static size_t take_sides(Slice *rest, const Property *property, const ValueType *type,
                         const ValueContext *context, Dimension sides[SIDE_COUNT]) {
    size_t given = 0;
    while (given < SIDE_COUNT && value_take(rest, type, property, context, &sides[given]))
        given++;
    for (size_t side = given; given && side < SIDE_COUNT; side++)
        sides[side] = sides[side == 3];
    return given;
}

static bool take_radii(Slice *rest, const ValueContext *context, Pair radii[4]) {
    Dimension across[4], down[4];
    if (!take_sides(rest, &(Property){0}, &value_dimension, context, across))
        return false;
    memcpy(down, across, sizeof down);
    if (css_take_delimiter(rest, '/') && !take_sides(rest, &(Property){0}, &value_dimension, context, down))
        return false;
    for (int i = 0; i < 4; i++)
        radii[i] = (Pair){across[i], down[i]};
    return true;
}

enum { INSET, RECT, XYWH, CIRCLE, ELLIPSE, POLYGON, PATH };

static bool take_rectangle(Slice *rest, int function, const ValueContext *context, ClipShape *shape) {
    const Dimension whole = {.percent = 100, .kind = DIMENSION_PERCENT};
    Dimension n[SIDE_COUNT];
    size_t given = take_sides(rest, &(Property){.flags = ALLOWS_NEGATIVE, .keywords = "auto"},
                              &value_dimension, context, n);
    if (!given || (function != INSET && given < 4))
        return false;
    shape->points[0] = function == XYWH ? (Pair){n[0], n[1]} : (Pair){n[SIDE_LEFT], n[SIDE_TOP]};
    if (function == INSET)
        shape->points[1] = (Pair){sum_of(whole, -1, n[SIDE_RIGHT]), sum_of(whole, -1, n[SIDE_BOTTOM])};
    else if (function == XYWH)
        shape->points[1] = (Pair){sum_of(n[0], 1, n[2]), sum_of(n[1], 1, n[3])};
    else
        shape->points[1] = (Pair){dimension_is_auto(n[SIDE_RIGHT]) ? whole : n[SIDE_RIGHT],
                                  dimension_is_auto(n[SIDE_BOTTOM]) ? whole : n[SIDE_BOTTOM]};
    shape->kind = SHAPE_INSET;
    shape->count = 6;
    return !css_take_keyword(rest, "round") || take_radii(rest, context, shape->points + 2);
}

static void take_radius(Slice *rest, const ValueContext *context, Dimension *radius) {
    if (!value_take_dimension(rest, 0, context, radius))
        *radius = (Dimension){.kind = css_take_keyword_of(rest, "closest-side farthest-side") == 1
                                          ? DIMENSION_MAX_CONTENT
                                          : DIMENSION_MIN_CONTENT};
}

static bool take_ellipse(Slice *rest, bool is_circle, const ValueContext *context, ClipShape *shape) {
    Dimension half = {.percent = 50, .kind = DIMENSION_PERCENT};
    shape->kind = is_circle ? SHAPE_OF_CIRCLE : SHAPE_ELLIPSE;
    shape->count = 2;
    shape->points[0] = (Pair){half, half};
    take_radius(rest, context, &shape->points[1].x);
    if (!is_circle)
        take_radius(rest, context, &shape->points[1].y);
    return !css_take_keyword(rest, "at") || value_take_position(rest, context, &shape->points[0]);
}

static bool take_outline(Slice *rest, bool is_path, const ValueContext *context, ClipShape *shape) {
    int rule = css_take_keyword_of(rest, "nonzero evenodd");
    shape->is_even_odd = rule == 1;
    shape->kind = is_path ? SHAPE_PATH : SHAPE_OF_POLYGON;
    if (rule >= 0 && !css_take_delimiter(rest, ','))
        return false;
    if (is_path) {
        CssToken data = css_next(rest);
        shape->path = value_intern(&data, context->names, context->scratch);
        return data.kind == CSS_STRING;
    }
    do {
        Pair *point = &shape->points[shape->count];
        if (shape->count++ == COUNT_OF(shape->points) ||
            !value_take_dimension(rest, ALLOWS_NEGATIVE, context, &point->x) ||
            !value_take_dimension(rest, ALLOWS_NEGATIVE, context, &point->y))
            return false;
    } while (css_take_delimiter(rest, ','));
    return true;
}

static bool take_shape(Slice *rest, const ValueContext *context, ClipShape *shape) {
    int function = slice_word_index(css_next(rest).text, "inset rect xywh circle ellipse polygon path");
    Slice inside = css_take_block(rest, ')');
    bool is_read = false;
    if (function >= POLYGON)
        is_read = take_outline(&inside, function == PATH, context, shape);
    else if (function >= CIRCLE)
        is_read = take_ellipse(&inside, function == CIRCLE, context, shape);
    else if (function >= 0)
        is_read = take_rectangle(&inside, function, context, shape);
    return is_read && css_is_finished(inside);
}

/* clip-path: "none" | url | shape || box. One that is defined in another file clips nothing. */
static bool take_shape_in_box(Slice *rest, const ValueContext *context, uint8_t usual_edge, Name *field) {
    static const char *const boxes =
        "border-box padding-box content-box margin-box stroke-box view-box fill-box";
    static const uint8_t edges[] = {EDGE_BORDER, EDGE_PADDING, EDGE_CONTENT, EDGE_MARGIN,
                                    EDGE_BORDER, EDGE_BORDER,  EDGE_CONTENT};
    *field = NAME_NONE;
    if (css_take_keyword(rest, "none"))
        return true;
    ClipShape shape = {0};
    if (css_peek(*rest).kind == CSS_URL) {
        Slice url = css_next(rest).text;
        shape = (ClipShape){.kind = SHAPE_DRAWN, .path = names_intern(context->names, slice_skip(url, 1))};
        *field = slice_starts_with(url, "#") ? value_pack(context, &shape, offsetof(ClipShape, points))
                                             : NAME_NONE;
        return true;
    }
    int box = css_take_keyword_of(rest, boxes);
    bool has_shape = css_peek(*rest).kind == CSS_FUNCTION;
    if (has_shape && !take_shape(rest, context, &shape))
        return false;
    box = box < 0 ? css_take_keyword_of(rest, boxes) : box;
    shape.edge = box < 0 ? usual_edge : edges[box];
    *field = value_pack(context, &shape, offsetof(ClipShape, points) + shape.count * sizeof(Pair));
    return has_shape || box >= 0;
}

PARSER(parse_clip_path) {
    return take_shape_in_box(rest, context, EDGE_BORDER, field);
}

PARSER(parse_float_shape) {
    return css_peek(*rest).kind != CSS_URL && take_shape_in_box(rest, context, EDGE_MARGIN, field);
}

PRINTER(print_clip_path) {
    if (!value_print_unset(field, property, out))
        writer_put(out, slice_word_at("box inset() circle() ellipse() polygon() path() url()",
                                      names_text(names, *(const Name *)field).data[0]));
}

const ValueType value_clip_path = {sizeof(Name), parse_clip_path, print_clip_path},
                value_float_shape = {sizeof(Name), parse_float_shape, print_clip_path};

/* A number, or what a dimension can be. */
PARSER(parse_side) {
    Quantity quantity;
    Slice after = *rest;
    if (!quantity_parse(&after, &context->units, &quantity) || !quantity_is_number(quantity))
        return value_dimension.parse(rest, property, context, field);
    *(Dimension *)field = (Dimension){.percent = (float)quantity.number, .kind = DIMENSION_NUMBER};
    *rest = after;
    return quantity.number >= 0;
}

static bool parse_edges_of(Slice *rest, const Property *property, const ValueContext *context, bool may_fill,
                           Name *name) {
    static const ValueType side = {sizeof(Dimension), parse_side, NULL};
    Edges edges = {.fills = may_fill && css_take_keyword(rest, "fill")};
    if (!take_sides(rest, property, &side, context, edges.sides))
        return false;
    edges.fills |= may_fill && css_take_keyword(rest, "fill");
    *name = value_pack(context, &edges, sizeof edges);
    return true;
}

PARSER(parse_edges) {
    return parse_edges_of(rest, property, context, false, field);
}
PARSER(parse_slices) {
    return parse_edges_of(rest, property, context, true, field);
}

PRINTER(print_edges) {
    Edges edges = PACKED_AT(names, *(const Name *)field, Edges, 0);
    for (int side = 0; side < SIDE_COUNT; side++) {
        writer_repeat(out, ' ', side > 0);
        value_print_dimension(edges.sides[side], out);
    }
}

/* Across in the low half, and down in the high. */
PARSER(parse_border_repeat) {
    int across = css_take_keyword_of(rest, property->keywords),
        down = across < 0 ? -1 : css_take_keyword_of(rest, property->keywords);
    *(uint8_t *)field = (uint8_t)(int_max(0, across) | int_max(0, down < 0 ? across : down) << 4);
    return across >= 0;
}

PRINTER(print_border_repeat) {
    int both = *(const uint8_t *)field;
    writer_format(out, "%.*s %.*s", SLICE_ARGUMENTS(slice_word_at(property->keywords, both & 15)),
                  SLICE_ARGUMENTS(slice_word_at(property->keywords, both >> 4)));
}

const ValueType value_edges = {sizeof(Name), parse_edges, print_edges},
                value_slices = {sizeof(Name), parse_slices, print_edges},
                value_border_repeat = {sizeof(uint8_t), parse_border_repeat, print_border_repeat};

/* paint-order: "normal" | "fill" || "stroke" || "markers". What is kept is whether the stroke comes first. */
PARSER(parse_paint_order) {
    enum { FILL, STROKE };
    int first = -1;
    bool is_valid = css_take_keyword(rest, "normal");
    for (int part; (part = css_take_keyword_of(rest, "fill stroke markers")) >= 0; is_valid = true)
        first = first == FILL || first == STROKE ? first : part;
    *(uint8_t *)field = first == STROKE;
    return is_valid;
}

PRINTER(print_paint_order) {
    value_keyword.print(field, property, names, out);
}

const ValueType value_paint_order = {sizeof(uint8_t), parse_paint_order, print_paint_order};
