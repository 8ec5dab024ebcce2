/* The links inside an SVG drawing, as text from which hotspots are made.
 *
 * Its first line is their shape: DRAWING_SHAPE, and the drawing's viewBox and preserveAspectRatio if it has a
 * viewBox. Each further line is the number of an <a>, its address, and a polygon in the drawing's own units,
 * with tabs between them. */
#pragma once

#include "base/writer.h"
#include "engine/markup/tree.h"

#define DRAWING_SHAPE "placard-drawing"

/* Writes nothing if it has none. */
void drawing_links_write(const Tree *tree, NodeId root, Writer *out);
/* The first line alone, without its end. */
void drawing_links_write_shape(const Tree *tree, NodeId root, Writer *out);

/* From the drawing's units to pixels from the corner of its box. */
typedef struct {
    double x, y, scale_x, scale_y;
} DrawingFit;

/* False if that shape has no viewBox. */
bool drawing_links_fit(Slice shape, double width, double height, DrawingFit *fit);

/* As in browsers, those in an <img> do not count. Placard's own page for a picture asks for them. */
static inline bool drawing_links_count_in(const Tree *tree, NodeId element) {
    return tree_html_tag(tree, element) != NAME_img ||
           slice_is(tree_attribute(tree, element, NAME_usemap), DRAWING_SHAPE);
}
