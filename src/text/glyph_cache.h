/* The glyph cache: coverage masks, drawn once by SDL_ttf.
 *
 * SDL_ttf places glyphs on whole pixels, which would space letters unevenly. So it draws each four
 * times too wide, and that is narrowed into four masks a quarter of a pixel apart. It cannot draw a
 * glyph that has no character, such as a ligature; FreeType, which lies under it, draws those. */
#pragma once

#include "base/cache.h"
#include "text/shaping.h"

typedef struct {
    const uint8_t *coverage;
    const uint32_t *pixels; /* instead, of a glyph with colours of its own; premultiplied */
    Rect rect;              /* from the pixel where the baseline starts */
} GlyphMask;

typedef struct {
    Cache masks;
    Fonts *fonts;
    bool has_started_ttf;
} GlyphCache;

/* `x` is the glyph's exact position. The mask holds until the next call, and is empty for a blank glyph. */
GlyphMask glyph_cache_get(GlyphCache *cache, const Font *font, const Glyph *glyph, double x);
/* The same, blurred for a shadow. `radius` is in pixels. */
GlyphMask glyph_cache_get_blurred(GlyphCache *cache, const Font *font, const Glyph *glyph, double x,
                                  int radius);
/* Its outline, `width` pixels wide. */
GlyphMask glyph_cache_get_stroked(GlyphCache *cache, const Glyph *glyph, double x, float width);
/* After the fonts have been closed. */
void glyph_cache_close(GlyphCache *cache);
