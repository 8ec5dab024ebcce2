/* The pixels of gradients. */
#pragma once

#include "engine/style/values/packed.h"
#include "graphics/paint/canvas.h"

enum { MOST_SHADES = 4096 };

typedef struct {
    Rect tile;
    Size period; /* from one tile to the next */
    bool is_radial, is_conic, repeats;
    float start_angle;
    float x, y; /* where the line starts, or the centre */
    float along_x,
        along_y; /* pixels along the line for one across and down; of an ellipse, only its ratio counts */
    float first, per_pixel; /* where the table starts, and its shades to a pixel */
    int count;
    uint32_t shades[MOST_SHADES + 2]; /* with the colours before and after the stops at its ends */
} Shading;

/* Without the shades that it does not use. */
static inline size_t shading_size(const Shading *shading) {
    return offsetof(Shading, shades) + (size_t)(shading->count + 2) * sizeof(uint32_t);
}

void gradient_prepare(Shading *shading, const Canvas *canvas, const Names *names, Name gradient,
                      Color current, Rect tile);
/* For canvas_shade, with a Shading. It gives copies of the tile. */
void gradient_shade(const void *shading, uint32_t *run, int x, int y, int count);
