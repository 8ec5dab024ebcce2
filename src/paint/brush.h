/* What every item is painted with. */
#pragma once

#include "layout/display_list.h"
#include "paint/canvas.h"

typedef struct {
    const DisplayList *list;
    Typesetter typesetter;
    /* Gives the pixels if they are at hand. Otherwise it gives none and notes that they are lacking: painting
     * decodes nothing. Its context is the measurer's `picture_context`. */
    Picture (*picture)(void *context, PictureId id, Size shown);
    Point scroll;
    LinkId pressed, focused;
    Slice highlight; /* a part of some box's text, to mark as a search hit */
    bool only_asks;  /* for the pictures, and leaves the canvas alone */
} Painter;

enum { FOCUS_RING_WIDTH = 3 };
