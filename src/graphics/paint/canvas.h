/* Drawing shapes and pictures. A canvas is a small value: copy it to clip or move it. */
#pragma once

#include "base/rounded.h"
#include "media/pictures/pictures.h"
#include "platform/thread_pool.h"

typedef struct {
    Bitmap target;
    Point origin; /* the coordinates of the target's first pixel */
    Rect clip;    /* in those coordinates, and always inside the target */
    const uint8_t *gamma;
    bool dithers;        /* pictures, for a display of 16 bits */
    ThreadPool *threads; /* for large areas; may be NULL */
} Canvas;

/* All of `target`, which shows `rect`. */
static inline Canvas canvas_over(Bitmap target, Rect rect, const uint8_t *gamma) {
    return (Canvas){.target = target, .origin = {rect.x, rect.y}, .clip = rect, .gamma = gamma};
}

static inline Canvas canvas_clipped(const Canvas *canvas, Rect clip) {
    Canvas clipped = *canvas;
    clipped.clip = rect_intersection(canvas->clip, clip);
    return clipped;
}

/* The same pixels, in coordinates that are greater by `by`. */
static inline Canvas canvas_shifted(const Canvas *canvas, Point by) {
    Canvas shifted = *canvas;
    shifted.origin = (Point){canvas->origin.x + by.x, canvas->origin.y + by.y};
    shifted.clip = rect_moved(canvas->clip, by.x, by.y);
    return shifted;
}

static inline uint32_t *canvas_pixel(const Canvas *canvas, int x, int y) {
    return bitmap_at(&canvas->target, x - canvas->origin.x, y - canvas->origin.y);
}

/* The pixels inside its clip. */
static inline Bitmap canvas_bitmap(const Canvas *canvas) {
    Rect clip = canvas->clip;
    return (Bitmap){canvas_pixel(canvas, clip.x, clip.y), clip.width, clip.height, canvas->target.stride};
}

/* With the screen's gamma applied. */
Color canvas_corrected(const Canvas *canvas, Color color);

void canvas_fill(const Canvas *canvas, Rect rect, Color color);
/* Antialiased. `hole` may be NULL. */
void canvas_fill_rounded(const Canvas *canvas, const Rounded *shape, const Rounded *hole, Color color);
/* How much of a pixel a shape covers, from 0 to 1. */
typedef float (*Coverage)(const void *shape, int x, int y);
void canvas_fill_where(const Canvas *canvas, Rect rect, Coverage coverage, const void *shape, Color color);
/* For such functions: the square of the distance to the line between the two points at `ends`. */
static inline float segment_distance_squared(const float ends[4], float x, float y) {
    float dx = ends[2] - ends[0], dy = ends[3] - ends[1],
          along = ((x - ends[0]) * dx + (y - ends[1]) * dy) / (dx * dx + dy * dy);
    along = along > 1 ? 1 : along > 0 ? along : 0;
    dx = x - ends[0] - along * dx;
    dy = y - ends[1] - along * dy;
    return dx * dx + dy * dy;
}

/* Clears what lies outside `shape` of the run of premultiplied pixels that starts at (x, y). */
void canvas_cut_to_shape(uint32_t *pixels, int count, const Rounded *shape, int x, int y);
/* Gives a run of premultiplied pixels. Several threads may call it at once. */
typedef void (*Shader)(const void *context, uint32_t *run, int x, int y, int count);
/* Fills the clip inside `shape`. */
void canvas_shade(const Canvas *canvas, Shader shade, const void *context, const Rounded *shape);

/* Stretched to `rect`, and cut to `shape` unless that is NULL. */
void canvas_draw_picture(const Canvas *canvas, const Picture *picture, Rect rect, const Rounded *shape);
