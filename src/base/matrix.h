/* Transforms in space, as CSS writes them, and what they come to on the screen. */
#pragma once

#include "base/geometry.h"

/* A point is a column of x, y, z and w, and `at` goes by row and then by column. */
typedef struct {
    double at[4][4];
} Transform;

/* The same without z: from one plane to another, in perspective. */
typedef struct {
    double at[3][3];
} Warp;

typedef struct {
    double x, y;
} Place;

extern const Transform space_unchanged;

/* `inner` acts first. */
Transform space_times(Transform outer, Transform inner);
Transform space_shift(double x, double y, double z);
Transform space_scale(double x, double y, double z);
Transform space_turn(double x, double y, double z, double degrees);
Transform space_perspective(double distance);
/* `share` of the way, with a turn in the plane made as a turn (CSS Transforms 1, 13). */
Transform space_mix(Transform from, Transform to, double share);
/* Whether the plane z = 0 has its back to the viewer afterwards. */
bool space_shows_back(Transform space);

Warp warp_of(Transform space);
Warp warp_times(Warp outer, Warp inner);
/* False if it flattens the plane to a line. */
bool warp_invert(Warp warp, Warp *inverse);
/* Whether it only moves things and makes them larger or smaller in proportion. */
bool warp_keeps_axes(Warp warp);
/* False if the place lands behind the viewer. */
static inline bool warp_place(const Warp *warp, Place *place) {
    double x = place->x, y = place->y, w = warp->at[2][0] * x + warp->at[2][1] * y + warp->at[2][2];
    if (w < 1e-9)
        return false;
    *place = (Place){(warp->at[0][0] * x + warp->at[0][1] * y + warp->at[0][2]) / w,
                     (warp->at[1][0] * x + warp->at[1][1] * y + warp->at[1][2]) / w};
    return true;
}
/* Around all that becomes of `rect`. */
Rect warp_bounds(const Warp *warp, Rect rect);
