/* A picture shown by itself. */
#pragma once

#include "base/measure.h"
#include "formats/format.h"

extern const Format format_picture;

/* The scale at which it is shown until a visitor magnifies it. */
double picture_usual_scale(Size viewport, NaturalSize size, bool fills);
Size picture_scaled(NaturalSize size, double scale);
