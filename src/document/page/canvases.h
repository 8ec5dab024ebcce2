/* The pixels of a page's <canvas> elements: copies of what its scripts have drawn in their helper. To layout
 * and painting, each is a picture. */
#pragma once

#include "base/bitmap.h"
#include "engine/markup/tree.h"

typedef struct CanvasCopy {
    struct CanvasCopy *next;
    NodeId element;
    Bitmap bitmap;
} CanvasCopy;

/* NULL if nothing has been drawn on it. */
const Bitmap *canvases_find(const CanvasCopy *list, NodeId element);

/* Without pixels, it is blank again. One that would pass the limit stays blank too. */
void canvases_set(CanvasCopy **list, NodeId element, Bitmap drawn);

/* Frees those whose elements have gone or, without a tree, all. */
void canvases_tidy(CanvasCopy **list, const Tree *tree);
