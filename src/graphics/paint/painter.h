/* The display list into pixels. */
#pragma once

#include "graphics/paint/brush.h"

/* Paints the canvas's clip from scratch. The canvas is in page coordinates. */
void painter_paint(const Painter *painter, const Canvas *canvas);
/* Asks for each picture that painting `region` of the page would, so that they can be had beforehand. */
void painter_ask_for_pictures(const Painter *painter, Rect region);
