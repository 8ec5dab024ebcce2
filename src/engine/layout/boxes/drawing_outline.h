/* The outlines of SVG's shapes as polygons, which is exact enough for a finger. */
#pragma once

#include "base/writer.h"
#include "engine/markup/tree.h"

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
/* The next in a list. */
bool drawing_take_number(Slice *rest, double *number);
double drawing_number(const Tree *tree, NodeId element, const char *name, double otherwise);

/* Writes the corners as "x,y ", or nothing if the element is no shape. */
void drawing_write_outline(const Tree *tree, NodeId element, Matrix matrix, Writer *out);
