#include "engine/layout/drawings/drawing_bounds.h"

#include <math.h>

/* Recursion is as deep as the tree. */
static void extend(Bounds *bounds, const Tree *tree, NodeId element, Matrix matrix, Arena *scratch) {
    if (slice_word_index(tree_name(tree, element), DRAWING_DEFINITIONS " symbol foreignObject") >= 0)
        return;
    Writer outline = writer_in(scratch);
    drawing_write_outline(tree, element, matrix, &outline);
    Slice corners = writer_text(&outline);
    for (Place at; drawing_take_number(&corners, &at.x) && drawing_take_number(&corners, &at.y);)
        *bounds = (Bounds){{fmin(bounds->low.x, at.x), fmin(bounds->low.y, at.y)},
                           {fmax(bounds->high.x, at.x), fmax(bounds->high.y, at.y)}};
    for (NodeId child = tree_first_element(tree, element); child; child = tree_next_element(tree, child))
        extend(bounds, tree, child, drawing_transform(tree, child, matrix), scratch);
}

Bounds drawing_bounds(const Tree *tree, NodeId element, Arena *scratch) {
    Bounds bounds = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    extend(&bounds, tree, element, (Matrix){1, 0, 0, 1, 0, 0}, scratch);
    return bounds.low.x <= bounds.high.x ? bounds : (Bounds){{0, 0}, {0, 0}};
}

Bounds drawing_view_box(const Tree *tree, NodeId root) {
    double numbers[4] = {0, 0, drawing_number(tree, root, "width", 300),
                         drawing_number(tree, root, "height", 150)};
    Slice rest = drawing_attribute(tree, root, "viewBox");
    for (size_t i = 0; i < COUNT_OF(numbers) && drawing_take_number(&rest, &numbers[i]);)
        i++;
    return (Bounds){{numbers[0], numbers[1]}, {numbers[0] + numbers[2], numbers[1] + numbers[3]}};
}

double drawing_length(const Tree *tree, NodeId element, const char *name, bool is_down) {
    double number = drawing_number(tree, element, name, 0);
    if (!slice_ends_with(slice_trim(drawing_attribute(tree, element, name)), "%"))
        return number;
    while (tree_is_element(tree, element) && tree_node(tree, element)->name != NAME_svg)
        element = tree_node(tree, element)->parent;
    Place size = bounds_size(drawing_view_box(tree, element));
    return number / 100 * (is_down ? size.y : size.x);
}
