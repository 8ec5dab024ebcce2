/* How stored pixels must be turned to stand upright: the axes are swapped first, then mirrored. */
#pragma once

#include "base/geometry.h"

typedef struct {
    bool swaps_axes, mirrors_x, mirrors_y;
} Orientation;

/* From stored to upright, or back. */
static inline Size orientation_size(Orientation orientation, Size size) {
    return orientation.swaps_axes ? (Size){size.height, size.width} : size;
}

static inline Point orientation_place(Orientation orientation, Point stored, Size upright) {
    Point point = orientation.swaps_axes ? (Point){stored.y, stored.x} : stored;
    return (Point){orientation.mirrors_x ? upright.width - 1 - point.x : point.x,
                   orientation.mirrors_y ? upright.height - 1 - point.y : point.y};
}
