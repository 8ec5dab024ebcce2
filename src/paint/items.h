/* Painting one item. The canvas and the painter's scroll are in the coordinates of the item's plane.
 *
 *   items.c         boxes, text, pictures and marks on links
 *   backgrounds.c   colours and layers of pictures and gradients
 *   gradients.c     their pixels
 *   shadows.c       box shadows
 *   widgets.c       ticks, radio buttons, sliders, arrows
 */
#pragma once

#include "layout/shapes.h"
#include "paint/painter.h"

void item_paint(const Painter *painter, const Canvas *canvas, const Item *item);

/* The tint of a pressed link, or the ring of a focused one. */
void item_mark_link(const Painter *painter, const Canvas *canvas, const Item *item);

/* By EDGE_BORDER, EDGE_PADDING and EDGE_CONTENT: what a layer is cut to, and what it is positioned in. */
typedef struct {
    Rounded clips[3];
    Rect origins[3];
} BackgroundArea;

/* What the colour is cut to. */
int background_color_edge(const Names *names, const Style *style);
void background_paint(const Painter *painter, const Canvas *canvas, const Style *style,
                      const BackgroundArea *area);

/* Fills the canvas's clip inside `shape` with copies of `tile`. */
void gradient_paint(const Canvas *canvas, const Gradient *gradient, Color current, Rect tile,
                    const Rounded *shape);

/* Those outside the border box `shape`, or those inside the padding box `shape`. */
void shadows_paint(const Layout *layout, const Canvas *canvas, const Style *style, const Rounded *shape,
                   bool inset);

/* Returns whether it stands for the box's whole background and border. */
bool widget_replaces_box(const Style *style);
void widget_paint(const Layout *layout, const Canvas *canvas, const Box *box);

/* A triangle that fills `rect` and points at `side`. */
void widget_paint_arrow(const Canvas *canvas, Rect rect, Side side, Color color);
