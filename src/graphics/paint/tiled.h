/* Pictures that lie in tiles. */
#pragma once

#include "graphics/paint/brush.h"

void tiled_paint(const Painter *painter, const Canvas *canvas, PictureId id, Rect rect);
