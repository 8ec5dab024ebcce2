/* The root element of an SVG file, which says how large the drawing is. */
#pragma once

#include "base/measure.h"
#include "media/pictures/header_result.h"

HeaderResult svg_read_size(Slice start, NaturalSize *size);
/* A file in UTF-16 becomes a copy in UTF-8, without the declaration that says otherwise. Returns what to
 * free. */
char *svg_narrow(Slice *file);
/* Writes the start of the same drawing with a root of exactly `size`, and returns the rest of it.
 * One that says nothing of how it scales is drawn at `zoom`, and cut off there. */
Slice svg_write_sized_start(Slice file, Size size, double zoom, Writer *out);
