/* Text into positioned glyphs. Measuring and painting take the same walk, so they always agree.
 * Western text comes from tables of advances and kerning pairs; any other word goes through HarfBuzz. */
#pragma once

#include "graphics/text/fonts.h"

typedef struct {
    Face *face;
    uint32_t index;
    uint32_t character; /* the one that it alone stands for, or 0 */
    float size;
    double x, y;     /* from the start of the baseline; y grows downwards */
    bool is_upright; /* on a line that runs down. Then `x` is the way along it, and `y` the way right of its
                        middle. */
} Glyph;

typedef struct {
    double per_letter, per_space;
    void (*visit)(void *context, const Glyph *glyph);
    void *context;
    bool is_rtl;        /* then the text ends up to the left of its start */
    bool has_direction; /* if not, each word runs as its script does */
} GlyphWalk;

/* Returns the width. `next` is the character to kern the last one against, or 0. */
double shaping_walk(Fonts *fonts, FontId font, Slice text, uint32_t next, const GlyphWalk *walk);
/* The same without a walk, and faster for most words. */
float shaping_width(Fonts *fonts, FontId font, Slice text, uint32_t next);
