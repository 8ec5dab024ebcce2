/* Where the shapes of an inline drawing lie, in its own units. */
#pragma once

#include "base/matrix.h"
#include "engine/layout/drawings/drawing_outline.h"

/* It is empty if `low` is not before `high`. */
typedef struct {
    Place low, high;
} Bounds;

/* Of all that the element draws, without strokes and before its own transform. */
Bounds drawing_bounds(const Tree *tree, NodeId element, Arena *scratch);
/* Its viewBox, or else its stated size. */
Bounds drawing_view_box(const Tree *tree, NodeId root);
/* An attribute whose percentage is of the drawing's width, or of its height. */
double drawing_length(const Tree *tree, NodeId element, const char *name, bool is_down);

static inline Bounds bounds_grown(Bounds bounds, double by) {
    return (Bounds){{bounds.low.x - by, bounds.low.y - by}, {bounds.high.x + by, bounds.high.y + by}};
}
static inline Place bounds_size(Bounds bounds) {
    return (Place){bounds.high.x - bounds.low.x, bounds.high.y - bounds.low.y};
}
