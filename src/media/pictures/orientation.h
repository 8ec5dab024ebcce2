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

/* The rectangle of the stored picture that becomes `part` of the upright one. */
static inline Rect orientation_stored_part(Orientation orientation, Rect part, Size upright) {
    if (orientation.mirrors_x)
        part.x = upright.width - rect_right(part);
    if (orientation.mirrors_y)
        part.y = upright.height - rect_bottom(part);
    return orientation.swaps_axes ? (Rect){part.y, part.x, part.height, part.width} : part;
}

/* The same, followed by a quarter turn anticlockwise. */
static inline Orientation orientation_turned_left(Orientation orientation) {
    return (Orientation){!orientation.swaps_axes, orientation.mirrors_y, !orientation.mirrors_x};
}
