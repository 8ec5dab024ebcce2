/* A picture shown by itself. */
#pragma once

#include "base/measure.h"
#include "formats/format.h"

extern const Format format_picture;

/* The scale at which it is shown until a visitor magnifies it. */
double picture_usual_scale(Size viewport, NaturalSize size, bool fills);
Size picture_scaled(NaturalSize size, double scale);
/* Where the file's look puts a picture of that size, and the declarations that put it there. */
PicturePlace picture_place(const FormatFile *file, NaturalSize natural);
enum { PICTURE_STYLE_BYTES = 160 };
Slice picture_style(const FormatFile *file, Rect place, char buffer[PICTURE_STYLE_BYTES]);
