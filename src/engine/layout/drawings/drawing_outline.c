#include "engine/layout/drawings/drawing_outline.h"

#include "base/utf8.h"
#include "engine/layout/drawings/drawing_bounds.h"
#include "engine/layout/drawings/drawing_path.h"

#include <math.h>

Matrix matrix_times(Matrix outer, Matrix inner) {
    return (Matrix){
        outer.a * inner.a + outer.c * inner.b,           outer.b * inner.a + outer.d * inner.b,
        outer.a * inner.c + outer.c * inner.d,           outer.b * inner.c + outer.d * inner.d,
        outer.a * inner.e + outer.c * inner.f + outer.e, outer.b * inner.e + outer.d * inner.f + outer.f};
}

Slice drawing_attribute(const Tree *tree, NodeId element, const char *name) {
    for (uint32_t i = 0; tree_is_element(tree, element) && i < tree_node(tree, element)->attribute_count;
         i++) {
        const Attribute *attribute = &tree_attributes(tree, element)[i];
        if (slice_is(names_text(&tree->names, attribute->name), name))
            return attribute_value(attribute);
    }
    return (Slice){0};
}

bool drawing_take_number(Slice *rest, double *number) {
    while (rest->length && (ascii_is_space(rest->data[0]) || rest->data[0] == ','))
        *rest = slice_skip(*rest, 1);
    if (!slice_cut_number(rest, number))
        return false;
    Slice after = slice_skip(*rest, 1);
    double exponent;
    if (slice_starts_with(*rest, "e") && slice_cut_number(&after, &exponent)) {
        *number *= pow(10, exponent);
        *rest = after;
    }
    return true;
}

double drawing_number(const Tree *tree, NodeId element, const char *name, double otherwise) {
    Slice text = drawing_attribute(tree, element, name);
    double number;
    return drawing_take_number(&text, &number) ? number : otherwise;
}

static Matrix matrix_of(Slice function, Slice arguments) {
    double n[6] = {0};
    size_t count = 0;
    while (count < COUNT_OF(n) && drawing_take_number(&arguments, &n[count]))
        count++;
    double angle = n[0] * M_PI / 180;
    switch (slice_word_index(function, "matrix translate scale rotate skewX skewY")) {
    case 0: return (Matrix){n[0], n[1], n[2], n[3], n[4], n[5]};
    case 1: return (Matrix){1, 0, 0, 1, n[0], n[1]};
    case 2: return (Matrix){n[0], 0, 0, count > 1 ? n[1] : n[0], 0, 0};
    case 3:
        return matrix_times((Matrix){cos(angle), sin(angle), -sin(angle), cos(angle), n[1], n[2]},
                            (Matrix){1, 0, 0, 1, -n[1], -n[2]});
    case 4: return (Matrix){1, 0, tan(angle), 1, 0, 0};
    case 5: return (Matrix){1, tan(angle), 0, 1, 0, 0};
    default: return (Matrix){1, 0, 0, 1, 0, 0};
    }
}

Matrix drawing_transform(const Tree *tree, NodeId element, Matrix outer) {
    for (Slice rest = drawing_attribute(tree, element, "transform"); rest.length;) {
        Slice function = slice_trim(slice_cut(&rest, '('));
        if (slice_starts_with(function, ","))
            function = slice_trim(slice_skip(function, 1));
        outer = matrix_times(outer, matrix_of(function, slice_cut(&rest, ')')));
    }
    return outer;
}

static void write_rectangle(Pen *pen, double x, double y, double width, double height) {
    pen_line_to(pen, (Place){x, y});
    pen_line_to(pen, (Place){x + width, y});
    pen_line_to(pen, (Place){x + width, y + height});
    pen_line_to(pen, (Place){x, y + height});
}

Slice drawing_inherited_attribute(const Tree *tree, NodeId element, const char *name) {
    while (tree_is_element(tree, element) && !drawing_attribute(tree, element, name).data)
        element = tree_node(tree, element)->parent;
    return drawing_attribute(tree, element, name);
}

/* Its font is the library's business, so this goes by letters of a usual width. */
static void write_label(Pen *pen, const Tree *tree, NodeId element, Place start) {
    Slice size_text = drawing_inherited_attribute(tree, element, "font-size"),
          anchor = drawing_inherited_attribute(tree, element, "text-anchor");
    double size = 16, width = 0;
    drawing_take_number(&size_text, &size);
    for (NodeId id = element; id; id = tree_following(tree, id, element))
        for (Slice text = tree_node(tree, id)->kind == NODE_TEXT ? slice_trim(node_text(tree_node(tree, id)))
                                                                 : SLICE("");
             text.length; utf8_cut(&text))
            width += 0.55 * size;
    start.x -= width * (slice_word_index(anchor, "middle end") + 1) / 2;
    write_rectangle(pen, start.x, start.y - size, width, 1.3 * size);
}

double drawing_write_outline(const Tree *tree, NodeId element, Matrix matrix, Writer *out) {
    enum { RECT, IMAGE, USE, CIRCLE, ELLIPSE, POLYGON, POLYLINE, PATH, TEXT };
    Pen pen = {.matrix = matrix, .out = out};
    Place corner = {drawing_length(tree, element, "x", false), drawing_length(tree, element, "y", true)};
    double radius = drawing_number(tree, element, "r", 0);
    Slice points = drawing_attribute(tree, element, "points");
    int kind = slice_word_index(tree_name(tree, element),
                                "rect image use circle ellipse polygon polyline path text");
    switch (kind) {
    case RECT:
    case IMAGE:
    case USE:
        write_rectangle(&pen, corner.x, corner.y, drawing_length(tree, element, "width", false),
                        drawing_length(tree, element, "height", true));
        break;
    case CIRCLE:
    case ELLIPSE:
        pen_arc(&pen, &(Arc){.centre = {drawing_length(tree, element, "cx", false),
                                        drawing_length(tree, element, "cy", true)},
                             .radii = {drawing_number(tree, element, "rx", radius),
                                       drawing_number(tree, element, "ry", radius)},
                             .sweep = 2 * M_PI});
        break;
    case POLYGON:
    case POLYLINE:
        for (Place place; drawing_take_number(&points, &place.x) && drawing_take_number(&points, &place.y);)
            pen_line_to(&pen, place);
        break;
    case PATH: pen_follow_path(&pen, drawing_attribute(tree, element, "d")); break;
    case TEXT: write_label(&pen, tree, element, corner); break;
    default: break;
    }
    if (kind == CIRCLE)
        return 2 * M_PI * radius;
    return pen.length + (kind <= POLYGON ? hypot(pen.at.x - pen.first.x, pen.at.y - pen.first.y) : 0);
}
