/* Drawing text on a canvas. */
#pragma once

#include "graphics/paint/canvas.h"
#include "graphics/text/glyph_cache.h"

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
    float stroke; /* if not 0, only the outline is drawn, this wide */
    /* On a line that runs down or up, `x` is a place down the page, and `baseline` and `middle` are across
     * it. */
    enum { RUNS_ACROSS, RUNS_DOWN, RUNS_UP } runs;
    double middle;
} TextPen;

/* Returns the width. */
double canvas_draw_text(const Canvas *canvas, const Typesetter *typesetter, const TextPen *pen, Slice text);
