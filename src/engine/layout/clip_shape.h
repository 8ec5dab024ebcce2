/* A box's clip-path as a polygon, which painting and hit-testing share; and its shape-outside. */
#pragma once

#include "base/matrix.h"
#include "base/rounded.h"
#include "engine/layout/box.h"

enum { MOST_CORNERS = 1024 };

typedef struct {
    bool is_even_odd;
    int count;
    struct {
        float x, y; /* from `origin` */
    } corners[MOST_CORNERS];
    Point origin;
} Polygon;

void clip_shape_of(const Layout *layout, const Box *box, Polygon *polygon);
void clip_shape_outside(const Layout *layout, const Box *box, Polygon *polygon);
/* For what has no box. `reference` is that which clip_shape_edge names. */
void clip_shape_in(const Layout *layout, const Style *style, const Rounded *reference, Polygon *polygon);
int clip_shape_edge(const Layout *layout, const Style *style);
/* How far it reaches to both sides between two heights. False if it is not there at all. */
bool polygon_find_extent(const Polygon *polygon, double top, double bottom, float *left, float *right);
/* How much of each of `count` pixels from (x, y) on it covers, up to 255. `count` is at most 256. */
void polygon_cover(const Polygon *polygon, int x, int y, int count, uint8_t *coverage);
