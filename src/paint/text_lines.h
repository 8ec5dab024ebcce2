/* Lines under, over and through text. */
#pragma once

#include "paint/canvas.h"
#include "style/computed.h"

/* Those of `lines` that the style has. `rect` is the text's. */
void text_lines_paint(const Canvas *canvas, const Style *style, Rect rect, unsigned lines);
