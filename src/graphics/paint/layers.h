/* Layers: pixels that would otherwise be painted again for every frame, kept in square tiles. They share the
 * pictures' cache, and take only what the last two frames have not used of it. */
#pragma once

#include "graphics/paint/brush.h"
#include "graphics/paint/surface.h"

enum { LAYER_TILE_SIDE = 128 };

typedef struct {
    enum { TILE_CLEAR, TILE_MIXED, TILE_OPAQUE } kind;
    Rect rect;
    uint32_t pixels[]; /* none if it is clear, or is not opaque and had to be */
} Tile;

typedef struct {
    uint64_t key;
    PixelSource source;
    Rect bounds;
    bool must_be_opaque;
} LayerSource;

/* The tile that `piece` lies in, or NULL if there is no room for it. It holds until anything else is painted.
 */
const Tile *layers_find_tile(const Painter *painter, const LayerSource *layer, Rect piece);
/* As a PixelSource's `fill`, from its tiles where there is room for them. */
void layers_fill(const Painter *painter, const LayerSource *layer, Rect rect, const Bitmap *out);

static inline const uint32_t *tile_pixel(const Tile *tile, int x, int y) {
    return tile->pixels + (y - tile->rect.y) * tile->rect.width + x - tile->rect.x;
}

/* `out` is the size of `piece`. */
static inline void tile_copy(const Tile *tile, Rect piece, const Bitmap *out) {
    for (int y = 0; y < piece.height; y++)
        memcpy(bitmap_at(out, 0, y), tile_pixel(tile, piece.x, piece.y + y),
               (size_t)piece.width * sizeof(uint32_t));
}
