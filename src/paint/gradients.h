/* The pixels of gradients. */
#pragma once

#include "paint/canvas.h"
#include "style/packed.h"

/* Fills the canvas's clip inside `shape` with copies of `tile`. */
void gradient_paint(const Canvas *canvas, const Gradient *gradient, Color current, Rect tile,
                    const Rounded *shape);
