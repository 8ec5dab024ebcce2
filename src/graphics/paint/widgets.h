/* Ticks, radio buttons, sliders and arrows. */
#pragma once

#include "engine/layout/shapes.h"
#include "graphics/paint/canvas.h"

/* Returns whether it stands for the box's whole background and border. */
bool widget_replaces_box(const Style *style);
void widget_paint(const Layout *layout, const Canvas *canvas, const Box *box);

/* A triangle that fills `rect` and points at `side`. */
void widget_paint_arrow(const Canvas *canvas, Rect rect, Side side, Color color);
