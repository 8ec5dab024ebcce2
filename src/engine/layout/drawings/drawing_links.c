#include "engine/layout/drawings/drawing_links.h"

#include "engine/layout/drawings/drawing_outline.h"

#include <math.h>

typedef struct {
    const Tree *tree;
    NodeId root;
    Writer *out;
    int uses_left; /* each costs a search, and one may lead to itself */
} LinkSearch;

static Slice href_of(const Tree *tree, NodeId element) {
    Slice href = drawing_attribute(tree, element, "href");
    if (!href.data)
        href = drawing_attribute(tree, element, "xlink:href");
    return href.data ? href : drawing_attribute(tree, element, "xlink href");
}

static bool is_link(const Tree *tree, NodeId node) {
    return tree_is_element(tree, node) && slice_is(tree_name(tree, node), "a") && href_of(tree, node).data;
}

/* A script may listen to any shape. */
static bool is_touchable(const Tree *tree, NodeId node) {
    return is_link(tree, node) ||
           (tree->is_scripted &&
            slice_word_index(tree_name(tree, node), "path rect circle ellipse polygon text image use") >= 0);
}

static void write_one_line(Slice text, Writer *out) {
    for (size_t i = 0; i < text.length; i++)
        writer_put_byte(out, ascii_is_space(text.data[i]) ? ' ' : text.data[i]);
}

static void write_hotspot(const LinkSearch *search, NodeId link, NodeId shape, Matrix matrix) {
    Writer *out = search->out;
    size_t start = out->length;
    writer_format(out, "%u\t", link);
    write_one_line(slice_trim(href_of(search->tree, link)), out);
    writer_put_byte(out, '\t');
    size_t before_outline = out->length;
    drawing_write_outline(search->tree, shape, matrix, out);
    if (out->length == before_outline)
        out->length = start;
    else
        writer_put_byte(out, '\n');
}

static NodeId target_of_use(LinkSearch *search, NodeId use) {
    Slice href = href_of(search->tree, use);
    if (!slice_starts_with(href, "#") || search->uses_left-- <= 0)
        return 0;
    for (NodeId id = search->root; id; id = tree_following(search->tree, id, search->root))
        if (slice_equal(drawing_attribute(search->tree, id, "id"), slice_skip(href, 1)))
            return id;
    return 0;
}

static void visit(LinkSearch *search, NodeId element, NodeId link, Matrix outer, int depth) {
    enum { DEEPEST = 64 };
    const Tree *tree = search->tree;
    Slice name = tree_name(tree, element);
    if (depth == DEEPEST || search->out->overflowed ||
        slice_is(drawing_attribute(tree, element, "display"), "none") ||
        slice_word_index(name, DRAWING_DEFINITIONS) >= 0 || (!link && slice_is(name, "symbol")))
        return;
    Matrix matrix = drawing_transform(tree, element, outer);
    if (is_link(tree, element) || (!link && is_touchable(tree, element)))
        link = element;
    bool is_use_without_size = slice_is(name, "use") && !drawing_attribute(tree, element, "width").data;
    if (link && !is_use_without_size)
        write_hotspot(search, link, element, matrix);
    if (is_use_without_size || slice_is(name, "svg"))
        matrix = matrix_times(matrix, (Matrix){1, 0, 0, 1, drawing_number(tree, element, "x", 0),
                                               drawing_number(tree, element, "y", 0)});
    NodeId target = link && is_use_without_size ? target_of_use(search, element) : 0;
    if (target)
        visit(search, target, link, matrix, depth + 1);
    for (NodeId child = tree_first_element(tree, element); child; child = tree_next_element(tree, child))
        visit(search, child, link, matrix, depth + 1);
}

void drawing_links_write_shape(const Tree *tree, NodeId root, Writer *out) {
    writer_put_string(out, DRAWING_SHAPE " ");
    write_one_line(drawing_attribute(tree, root, "viewBox"), out);
    writer_put_byte(out, ' ');
    write_one_line(drawing_attribute(tree, root, "preserveAspectRatio"), out);
}

void drawing_links_write(const Tree *tree, NodeId root, Writer *out) {
    NodeId first = root;
    while (first && !is_touchable(tree, first))
        first = tree_following(tree, first, root);
    if (!first)
        return;
    drawing_links_write_shape(tree, root, out);
    writer_put_byte(out, '\n');
    LinkSearch search = {tree, root, out, 1000};
    for (NodeId child = tree_first_element(tree, root); child; child = tree_next_element(tree, child))
        visit(&search, child, 0, (Matrix){1, 0, 0, 1, 0, 0}, 0);
}

static bool says(Slice text, Slice word) {
    return slice_find(text, word) < text.length;
}

/* How much of the spare room lies before the drawing. */
static double share_before(Slice alignment, Slice at_start, Slice at_end) {
    if (says(alignment, at_start))
        return 0;
    return says(alignment, at_end) ? 1 : 0.5;
}

bool drawing_links_fit(Slice shape, double width, double height, DrawingFit *fit) {
    double box[4];
    slice_cut_word(&shape);
    for (size_t i = 0; i < COUNT_OF(box); i++)
        if (!drawing_take_number(&shape, &box[i]))
            return false;
    if (box[2] <= 0 || box[3] <= 0)
        return false;
    double across = width / box[2], down = height / box[3];
    if (!says(shape, SLICE("none")))
        across = down = says(shape, SLICE("slice")) ? fmax(across, down) : fmin(across, down);
    *fit = (DrawingFit){
        (width - box[2] * across) * share_before(shape, SLICE("xMin"), SLICE("xMax")) - box[0] * across,
        (height - box[3] * down) * share_before(shape, SLICE("YMin"), SLICE("YMax")) - box[1] * down, across,
        down};
    return true;
}
