/* Drawing shapes, glyphs and pictures. A canvas is a small value: copy it to clip or move it. */
#pragma once

#include "image/pictures.h"
#include "text/glyph_cache.h"

typedef struct {
    Bitmap target;
    Point origin; /* the coordinates of the target's first pixel */
    Rect clip;    /* in those coordinates, and always inside the target */
    const uint8_t *gamma;
    bool dithers; /* pictures, for a display of 16 bits */
} Canvas;

static inline Canvas canvas_clipped(const Canvas *canvas, Rect clip) {
    return (Canvas){canvas->target, canvas->origin, rect_intersection(canvas->clip, clip), canvas->gamma,
                    canvas->dithers};
}

/* A rectangle with elliptical corners, clockwise from the top left. */
typedef struct {
    Rect rect;
    Size radii[4];
} Rounded;

static inline Rounded rounded_evenly(Rect rect, int radius) {
    return (Rounded){rect, {{radius, radius}, {radius, radius}, {radius, radius}, {radius, radius}}};
}
static inline Rounded rounded_fully(Rect rect) {
    Size radius = {(rect.width + 1) / 2, (rect.height + 1) / 2};
    return (Rounded){rect, {radius, radius, radius, radius}};
}
Rounded rounded_inset(const Rounded *shape, const int by[SIDE_COUNT]);
bool rounded_is_square(const Rounded *shape);

void canvas_fill(const Canvas *canvas, Rect rect, Color color);
/* Antialiased. `hole` may be NULL. */
void canvas_fill_rounded(const Canvas *canvas, const Rounded *shape, const Rounded *hole, Color color);
/* Fills the pixels of `rect` as far as `coverage`, from 0 to 1, says of each. */
void canvas_fill_where(const Canvas *canvas, Rect rect, float (*coverage)(const void *shape, int x, int y),
                       const void *shape, Color color);
/* Stretched to `rect`, and cut to `shape` unless that is NULL. */
void canvas_draw_picture(const Canvas *canvas, const Picture *picture, Rect rect, const Rounded *shape);

typedef struct {
    Fonts *fonts;
    GlyphCache *glyphs;
} Typesetter;

typedef struct {
    FontId font;
    Color color;
    double x; /* exact, since glyphs are placed to a quarter of a pixel */
    int baseline;
    double per_letter, per_space;
    bool is_rtl; /* then `x` is the text's right end */
    int blur;    /* in pixels, for a shadow */
    bool has_direction;
} TextPen;

/* Returns the width. */
double canvas_draw_text(const Canvas *canvas, const Typesetter *typesetter, const TextPen *pen, Slice text);
