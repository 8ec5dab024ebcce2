/* Effects that need their items on a surface of their own: filters, clip-paths, masks, transforms and
 * blending.
 *
 * What an effect's items come to, before its transform, opacity and blending, is kept in tiles as a layer.
 * Those three can then change, and the page can scroll, without anything being painted again. */
#pragma once

#include "graphics/paint/brush.h"

/* Paints the items of the painter's effect, or of the page, onto a canvas in the page's coordinates. */
typedef void (*RunPainter)(const Painter *painter, const Canvas *canvas);

/* For both, the canvas is in the coordinates of the box's plane, and the painter's scroll is the page's. */
void effect_paint(const Painter *painter, const Canvas *canvas, EffectId id, RunPainter paint_run);
void effect_paint_backdrop_filter(const Painter *painter, const Canvas *canvas, const Item *item,
                                  RunPainter paint_run);
