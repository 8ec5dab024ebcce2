/* The display list into pixels. */
#pragma once

#include "layout/display_list.h"
#include "paint/canvas.h"

typedef struct {
    const DisplayList *list;
    Typesetter typesetter;
    /* Decodes if need be. Its context is the measurer's `picture_context`. */
    Picture (*picture)(void *context, PictureId id, Size shown);
    Point scroll;
    LinkId pressed, focused;
    Slice highlight; /* a part of some box's text, to mark as a search hit */
} Painter;

enum { FOCUS_RING_WIDTH = 3 };

bool painter_item_shows(const Layout *layout, const Item *item, PictureId picture);
/* Paints the canvas's clip from scratch. The canvas is in page coordinates. */
void painter_paint(const Painter *painter, const Canvas *canvas);
