/* Easing functions (CSS Easing 1): how far a change has come at each share of its time. */
#pragma once

#include "base/slice.h"

typedef struct {
    float x1, y1, x2, y2; /* of a curve */
    int steps;            /* 0 for a curve */
    bool jumps_at_start, jumps_at_end;
} Easing;

bool easing_parse(Slice text, Easing *easing);
double easing_apply(const Easing *easing, double share);
