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
} Homography;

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

Homography homography_of(Transform space);
Homography homography_times(Homography outer, Homography inner);
/* False if it flattens the plane to a line. */
bool homography_invert(Homography homography, Homography *inverse);
/* Whether it only moves things and makes them larger or smaller in proportion. */
bool homography_keeps_axes(Homography homography);
/* False if the place lands behind the viewer. */
static inline bool homography_place(const Homography *homography, Place *place) {
    double x = place->x, y = place->y,
           w = homography->at[2][0] * x + homography->at[2][1] * y + homography->at[2][2];
    if (w < 1e-9)
        return false;
    *place = (Place){(homography->at[0][0] * x + homography->at[0][1] * y + homography->at[0][2]) / w,
                     (homography->at[1][0] * x + homography->at[1][1] * y + homography->at[1][2]) / w};
    return true;
}
/* Around all that becomes of `rect`. */
Rect homography_bounds(const Homography *homography, Rect rect);
