/* A picture shown by itself. */
#pragma once

#include "base/measure.h"
#include "formats/format.h"

extern const Format format_picture;

/* Where it goes on the screen. */
Rect picture_place(Size viewport, NaturalSize size);
