/* SVG's paths as straight lines (SVG 1.1, 8.3). */
#pragma once

#include "base/matrix.h"
#include "engine/layout/drawings/drawing_outline.h"

typedef struct {
    Matrix matrix;
    Writer *out;
    Place at, first;
    bool has_begun;
    double length; /* of what a stroke would follow */
} Pen;

/* Angles are in radians. */
typedef struct {
    Place centre, radii;
    double tilt, start, sweep;
} Arc;

void pen_line_to(Pen *pen, Place place);
void pen_arc(Pen *pen, const Arc *arc);
/* All its parts become one polygon, joined by edges that go there and back and so enclose nothing. */
void pen_follow_path(Pen *pen, Slice data);
