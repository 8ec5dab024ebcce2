#include "engine/layout/drawings/drawing_filter.h"

#include "engine/layout/drawings/drawing_outline.h"
#include "engine/style/values/color.h"

#include <math.h>

typedef struct {
    Tree *tree;
    const Style *style;
    NodeId element; /* the primitive that is being read */
    Slice result;   /* the name of what the steps give so far */
    Filter *steps;
    size_t count, capacity;
} Chain;

static Slice attribute(const Chain *chain, const char *name) {
    return slice_trim(drawing_attribute(chain->tree, chain->element, name));
}

static double number(const Chain *chain, const char *name, double otherwise) {
    return drawing_number(chain->tree, chain->element, name, otherwise);
}

static Length distance(const Chain *chain, const char *name, double otherwise) {
    return length_from_pixels(number(chain, name, otherwise) * chain->style->zoom);
}

static bool add(Chain *chain, Filter step) {
    if (chain->count == chain->capacity)
        return false;
    chain->steps[chain->count++] = step;
    return true;
}

static Name table_of(const Chain *chain, const void *bytes, size_t size) {
    return names_intern(&chain->tree->names, (Slice){bytes, size});
}

static bool works_in_linear_light(const Chain *chain) {
    return !slice_is(drawing_inherited_attribute(chain->tree, chain->element, "color-interpolation-filters"),
                     "sRGB");
}

static Color flood_color(const Chain *chain) {
    Slice stated = attribute(chain, "flood-color");
    Color color;
    if (!color_parse_css(&stated, chain->style->color, &color))
        color = COLOR_BLACK;
    double alpha = color_alpha(color) * fmax(0, fmin(1, number(chain, "flood-opacity", 1)));
    return (color & 0xFFFFFF) | (Color)lround(alpha) << 24;
}

static size_t take_numbers(Slice text, float *numbers, size_t most) {
    size_t count = 0;
    for (double taken; count < most && drawing_take_number(&text, &taken); count++)
        numbers[count] = (float)fmax(-1e6, fmin(1e6, taken));
    return count;
}

static bool add_matrix(Chain *chain) {
    Slice type = attribute(chain, "type");
    if (slice_is(type, "saturate"))
        return add(chain, (Filter){FILTER_SATURATE,
                                   .amount = (float)fmax(0, fmin(1e3, number(chain, "values", 1)))});
    if (slice_is(type, "hueRotate"))
        return add(chain, (Filter){FILTER_HUE, .amount = (float)fmod(
                                                   fmin(1e9, fmax(-1e9, number(chain, "values", 0))), 360)});
    FilterMatrix matrix = {{0.0f, [15] = 0.2125f, 0.7154f, 0.0721f}};
    bool is_whole =
        slice_is(type, "luminanceToAlpha") ||
        take_numbers(attribute(chain, "values"), matrix.at, COUNT_OF(matrix.at)) == COUNT_OF(matrix.at);
    return !is_whole || add(chain, (Filter){FILTER_MATRIX, .amount = works_in_linear_light(chain),
                                            .table = table_of(chain, &matrix, sizeof matrix)});
}

static double transferred(const Tree *tree, NodeId function, double level) {
    enum { TABLE, DISCRETE, LINEAR, GAMMA };
    float values[64];
    int count = (int)take_numbers(drawing_attribute(tree, function, "tableValues"), values, COUNT_OF(values));
    int type = slice_word_index(drawing_attribute(tree, function, "type"), "table discrete linear gamma");
    if (type == LINEAR)
        return drawing_number(tree, function, "slope", 1) * level +
               drawing_number(tree, function, "intercept", 0);
    if (type == GAMMA)
        return drawing_number(tree, function, "amplitude", 1) *
                   pow(level, drawing_number(tree, function, "exponent", 1)) +
               drawing_number(tree, function, "offset", 0);
    if (type < 0 || !count)
        return level;
    if (type == DISCRETE || count == 1)
        return values[int_min(count - 1, (int)(level * count))];
    int before = int_min(count - 2, (int)(level * (count - 1)));
    return values[before] + (level * (count - 1) - before) * (values[before + 1] - values[before]);
}

static bool add_transfer(Chain *chain) {
    const Tree *tree = chain->tree;
    FilterTransfer transfer;
    for (int channel = 0; channel < 4; channel++) {
        NodeId function = tree_first_element(tree, chain->element);
        while (function &&
               slice_word_index(tree_name(tree, function), "feFuncR feFuncG feFuncB feFuncA") != channel)
            function = tree_next_element(tree, function);
        bool is_linear = channel < 3 && works_in_linear_light(chain);
        for (int i = 0; i < 256; i++) {
            double level = is_linear ? color_decode_gamma(i / 255.0) : i / 255.0;
            level = fmax(0, fmin(1, function ? transferred(tree, function, level) : level));
            transfer.levels[channel][i] =
                (uint8_t)lround(255 * (is_linear ? color_encode_gamma(level) : level));
        }
    }
    return add(chain, (Filter){FILTER_TRANSFER, .table = table_of(chain, &transfer, sizeof transfer)});
}

static bool is_result(const Chain *chain, Slice input) {
    return !input.length || slice_equal(input, chain->result);
}

/* A primitive that starts from the box again leaves those before it unused. */
static bool take_input(Chain *chain, Slice input) {
    const FilterMatrix only_alpha = {{[18] = 1}};
    if (is_result(chain, input))
        return true;
    chain->count = 0;
    if (slice_is(input, "SourceAlpha"))
        return add(chain, (Filter){FILTER_MATRIX, .table = table_of(chain, &only_alpha, sizeof only_alpha)});
    return slice_is(input, "SourceGraphic");
}

static bool put_box_over(Chain *chain, Slice above, Slice below) {
    return slice_is(above, "SourceGraphic") && is_result(chain, below) &&
           add(chain, (Filter){.kind = FILTER_UNDER});
}

static bool add_merge(Chain *chain) {
    const Tree *tree = chain->tree;
    NodeId below = tree_first_element(tree, chain->element),
           above = below ? tree_next_element(tree, below) : 0;
    return above && !tree_next_element(tree, above) &&
           put_box_over(chain, drawing_attribute(tree, above, "in"), drawing_attribute(tree, below, "in"));
}

static bool add_primitive(Chain *chain) {
    enum { BLUR, SHIFT, SHADOW, MATRIX, TRANSFER, FLOOD, MERGE, BLEND, COMPOSITE };
    int kind = slice_word_index(
        tree_name(chain->tree, chain->element),
        "feGaussianBlur feOffset feDropShadow feColorMatrix feComponentTransfer feFlood feMerge feBlend feComposite");
    if (kind < 0 || (kind < FLOOD && !take_input(chain, attribute(chain, "in"))))
        return false;
    float deviation =
        (float)length_to_pixels(int_max(0, distance(chain, "stdDeviation", kind == SHADOW ? 2 : 0)));
    Slice way = attribute(chain, kind == BLEND ? "mode" : "operator");
    switch (kind) {
    case BLUR: return add(chain, (Filter){FILTER_BLUR, .amount = deviation});
    case SHIFT:
        return add(chain,
                   (Filter){FILTER_SHIFT, .x = distance(chain, "dx", 0), .y = distance(chain, "dy", 0)});
    case SHADOW:
        return add(chain, (Filter){FILTER_SHADOW, deviation, distance(chain, "dx", 2),
                                   distance(chain, "dy", 2), .color = flood_color(chain)});
    case MATRIX: return add_matrix(chain);
    case TRANSFER: return add_transfer(chain);
    case FLOOD: return add(chain, (Filter){FILTER_FLOOD, .color = flood_color(chain)});
    case MERGE: return add_merge(chain);
    default:
        return (!way.length || slice_word_index(way, "normal over atop") >= 0) &&
               put_box_over(chain, attribute(chain, "in"), attribute(chain, "in2"));
    }
}

static Dimension region_side(const Chain *chain, const char *name, double otherwise) {
    Slice stated = attribute(chain, name);
    double value = fmax(-1e4, fmin(1e4, number(chain, name, otherwise)));
    if (slice_is(attribute(chain, "filterUnits"), "userSpaceOnUse") && stated.length &&
        !slice_ends_with(stated, "%"))
        return (Dimension){.fixed = length_from_pixels(value * chain->style->zoom)};
    return (Dimension){.percent = (float)(slice_ends_with(stated, "%") ? value : 100 * value),
                       .kind = DIMENSION_PERCENT};
}

size_t drawing_filter_read(Tree *tree, NodeId filter, const Style *style, Filter *steps, size_t capacity) {
    Chain chain = {tree, style, filter, .steps = steps, .capacity = capacity};
    if (!slice_is(tree_name(tree, filter), "filter") ||
        slice_is(attribute(&chain, "primitiveUnits"), "objectBoundingBox"))
        return 0;
    const Pair region[] = {{region_side(&chain, "x", -0.1), region_side(&chain, "y", -0.1)},
                           {region_side(&chain, "width", 1.2), region_side(&chain, "height", 1.2)}};
    for (chain.element = tree_first_element(tree, filter); chain.element;
         chain.element = tree_next_element(tree, chain.element)) {
        if (!add_primitive(&chain))
            return 0;
        chain.result = attribute(&chain, "result");
    }
    return add(&chain, (Filter){FILTER_REGION, .table = table_of(&chain, region, sizeof region)})
               ? chain.count
               : 0;
}

/* The earlier primitive that an input comes from, or 0. */
static NodeId source_of(const Tree *tree, NodeId primitive, const char *input) {
    Slice name = drawing_attribute(tree, primitive, input);
    for (NodeId id = tree_node(tree, primitive)->previous; id; id = tree_node(tree, id)->previous)
        if (tree_is_element(tree, id) &&
            (!name.length || slice_equal(drawing_attribute(tree, id, "result"), name)))
            return id;
    return 0;
}

static bool follows_current_color(const Tree *tree, NodeId primitive, int *patience) {
    if (!primitive || --*patience < 0)
        return false;
    if (slice_is(drawing_attribute(tree, primitive, "flood-color"), "currentcolor") ||
        slice_is(drawing_attribute(tree, primitive, "lighting-color"), "currentcolor"))
        return true;
    Slice name = tree_name(tree, primitive);
    bool has_two = slice_word_index(name, "feBlend feComposite feDisplacementMap") >= 0;
    return slice_word_index(name, "feFlood feImage feTurbulence") < 0 &&
           (follows_current_color(tree, source_of(tree, primitive, "in"), patience) ||
            (has_two && follows_current_color(tree, source_of(tree, primitive, "in2"), patience)));
}

bool drawing_filter_is_tainted(const Tree *tree, NodeId primitive) {
    return slice_is(tree_name(tree, primitive), "feDisplacementMap") &&
           follows_current_color(tree, source_of(tree, primitive, "in2"), &(int){32});
}
