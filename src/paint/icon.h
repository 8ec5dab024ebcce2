/* Small signs for buttons, sharp at any size. */
#pragma once

#include "paint/canvas.h"

/* Icons are strokes on a grid of 24 by 24: points joined in order, with a 0 to lift the pen. */
typedef struct {
    float points[32];
    float ring[3]; /* x, y and radius */
} Icon;

extern const Icon icon_pause;

/* `rect` is square. */
void icon_paint(const Canvas *canvas, const Icon *icon, Rect rect, Color color);
