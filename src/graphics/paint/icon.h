/* Small signs for buttons, sharp at any size. */
#pragma once

#include "graphics/paint/canvas.h"

/* Icons are strokes on a grid of 24 by 24: points joined in order, with a 0 to lift the pen. */
enum { ICON_SIDE = 24 };
struct Icon {
    float points[32];
    float ring[3]; /* x, y and radius */
};

extern const Icon icon_pause;

/* The numbers of its points and then, after a ";", those of its ring. */
Icon icon_read(Slice text);
/* `rect` is square. */
void icon_paint(const Canvas *canvas, const Icon *icon, Rect rect, Color color);
