/* The outlines of SVG's shapes as polygons, which is exact enough for a finger. */
#pragma once

#include "base/writer.h"
#include "engine/markup/tree.h"

/* The elements whose content is drawn only where it is referred to. */
#define DRAWING_DEFINITIONS "defs clipPath mask pattern marker"

/* A style keeps an id with or without its "#". */
static inline Slice drawing_id_named(const Names *names, Name id) {
    Slice text = names_text(names, id);
    return slice_skip(text, slice_starts_with(text, "#"));
}

/* A point goes to (a x + c y + e, b x + d y + f). */
typedef struct {
    double a, b, c, d, e, f;
} Matrix;

/* What comes first is applied last. */
Matrix matrix_times(Matrix outer, Matrix inner);
/* `outer` and the element's `transform` attribute. */
Matrix drawing_transform(const Tree *tree, NodeId element, Matrix outer);

/* NULL data without one. */
Slice drawing_attribute(const Tree *tree, NodeId element, const char *name);
/* Its own, or that of the nearest element around it. */
Slice drawing_inherited_attribute(const Tree *tree, NodeId element, const char *name);
/* The next in a list. */
bool drawing_take_number(Slice *rest, double *number);
double drawing_number(const Tree *tree, NodeId element, const char *name, double otherwise);

/* Writes the corners as "x,y ", or nothing if the element is no shape. Returns the length of its stroke. */
double drawing_write_outline(const Tree *tree, NodeId element, Matrix matrix, Writer *out);
