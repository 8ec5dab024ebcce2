/* The glyph cache: coverage masks, drawn once. SDL2_ttf draws each glyph that a character names, and
 * FreeType what that cannot reach: shaped forms, variable axes, colour and outlines.
 *
 * Glyphs on whole pixels would be spaced unevenly. So each is drawn four times too wide, and that is narrowed
 * into four masks a quarter of a pixel apart. */
#pragma once

#include "base/cache.h"
#include "graphics/text/shaping.h"

typedef struct {
    const uint8_t *coverage;
    const uint32_t *pixels; /* instead, of a glyph with colours of its own; premultiplied */
    Rect rect;              /* from the pixel where the baseline starts */
} GlyphMask;

typedef struct {
    Cache masks;
    FontLibrary *fonts;
} GlyphCache;

/* `x` is the glyph's exact position. The mask holds until the next call, and is empty for a blank glyph. */
GlyphMask glyph_cache_get(GlyphCache *cache, const Font *font, const Glyph *glyph, double x);
/* The same, blurred for a shadow. `radius` is in pixels. */
GlyphMask glyph_cache_get_blurred(GlyphCache *cache, const Font *font, const Glyph *glyph, double x,
                                  int radius);
/* Its outline, `width` pixels wide. */
GlyphMask glyph_cache_get_stroked(GlyphCache *cache, const Glyph *glyph, double x, float width);
/* After the fonts have been closed. */
