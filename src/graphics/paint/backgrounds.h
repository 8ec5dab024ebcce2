/* Backgrounds: a colour, and layers of pictures and gradients. */
#pragma once

#include "engine/layout/shapes.h"
#include "graphics/paint/brush.h"

/* By EDGE_BORDER, EDGE_PADDING and EDGE_CONTENT: what a layer is cut to, and what it is positioned in. */
typedef struct {
    Rounded clips[3];
    Rect origins[3];
    /* For a layer that is cut to the text: paints that of `box` in black. May be NULL. */
    void (*paint_letters)(const Painter *painter, const Canvas *canvas, const Box *box);
    const Box *box;
} BackgroundArea;

/* What the colour is cut to. */
int background_color_edge(const Names *names, const Style *style);
void background_paint(const Painter *painter, const Canvas *canvas, const Style *style,
                      const BackgroundArea *area);

/* A mask is layers too. This takes away from the canvas what the box's does not keep. */
void background_apply_mask(const Painter *painter, const Canvas *canvas, const Box *box);

/* 0 for a gradient, and for what cannot be shown. */
PictureId background_picture_of(const Layout *layout, Image image, NaturalSize *size);
/* As its content or in its background. */
bool item_shows_picture(const Layout *layout, const Item *item, PictureId picture);
