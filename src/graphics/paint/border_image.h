/* A picture or a gradient, cut in nine, as a border (CSS Backgrounds 3, 6). */
#pragma once

#include "graphics/paint/brush.h"

/* Whether it takes the place of the border. */
bool border_image_is_shown(const Layout *layout, const Style *style);
/* `rect` has its outsets. */
void border_image_paint(const Painter *painter, const Canvas *canvas, const Style *style, Rect rect);
