/* A picture shown by itself. */
#pragma once

#include "document/formats/format.h"

extern const Format format_picture;

/* Where the file's look puts a picture of that size, and the declarations that put it there. */
Viewing picture_place(const FormatFile *file, NaturalSize natural);
enum { PICTURE_STYLE_BYTES = 160 };
Slice picture_style(const FormatFile *file, Rect place, char buffer[PICTURE_STYLE_BYTES]);
