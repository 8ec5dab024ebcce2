/* The items at the very back that stand still while the page scrolls over them. They are kept as one layer.
 */
#pragma once

#include "graphics/paint/effects.h"

/* The item after the last of them; 0 if there are none worth keeping now. */
uint32_t backdrop_find_end(const Painter *painter, const Canvas *canvas);
/* Covers the canvas with them. */
void backdrop_paint(const Painter *painter, const Canvas *canvas, uint32_t end, RunPainter paint_run);
