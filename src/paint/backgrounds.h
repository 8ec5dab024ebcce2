/* Backgrounds: a colour, and layers of pictures and gradients. */
#pragma once

#include "layout/shapes.h"
#include "paint/brush.h"

/* By EDGE_BORDER, EDGE_PADDING and EDGE_CONTENT: what a layer is cut to, and what it is positioned in. */
typedef struct {
    Rounded clips[3];
    Rect origins[3];
} BackgroundArea;

/* What the colour is cut to. */
int background_color_edge(const Names *names, const Style *style);
void background_paint(const Painter *painter, const Canvas *canvas, const Style *style,
                      const BackgroundArea *area);

/* As its content or in its background. */
bool item_shows_picture(const Layout *layout, const Item *item, PictureId picture);
