/* Box shadows. */
#pragma once

#include "engine/layout/shapes.h"
#include "graphics/paint/canvas.h"

/* Those outside the border box `shape`, or those inside the padding box `shape`. */
void shadows_paint(const Layout *layout, const Canvas *canvas, const Style *style, const Rounded *shape,
                   bool inset);
