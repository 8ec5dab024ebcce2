/* Borders in every style, with Chromium's shades and dash lengths. */
#pragma once

#include "engine/layout/box.h"
#include "graphics/paint/canvas.h"

typedef struct {
    int width[SIDE_COUNT];
    uint8_t style[SIDE_COUNT];
    Color color[SIDE_COUNT];
} Borders;

Borders borders_of(const Style *style);
void borders_paint(const Canvas *canvas, const Rounded *shape, const Borders *borders);
