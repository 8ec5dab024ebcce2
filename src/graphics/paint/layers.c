#include "graphics/paint/layers.h"

static unsigned kind_of(const Bitmap *pixels) {
    uint32_t any = 0, all = UINT32_MAX;
    for (int i = 0; i < pixels->width * pixels->height; i++) {
        any |= pixels->pixels[i];
        all &= pixels->pixels[i];
    }
    if (color_alpha(all) == 255)
        return TILE_OPAQUE;
    return any ? TILE_MIXED : TILE_CLEAR;
}

const Tile *layers_find_tile(const Painter *painter, const LayerSource *layer, Rect piece) {
    Cache *cache = painter->layers;
    Rect rect = rect_intersection(layer->bounds, (Rect){floor_to(piece.x, LAYER_TILE_SIDE),
                                                        floor_to(piece.y, LAYER_TILE_SIDE), LAYER_TILE_SIDE,
                                                        LAYER_TILE_SIDE});
    uint64_t key = hash_mix(hash_pair(painter->layer_key, layer->key),
                            (uint64_t)(uint32_t)rect.x << 32 | (uint32_t)rect.y);
    if (!cache || surface_side(painter->scratch) < LAYER_TILE_SIDE ||
        !rect_equal(rect_intersection(rect, piece), piece))
        return NULL;
    Tile *tile = cache_find(cache, key);
    size_t mark = painter->scratch->used;
    Bitmap pixels = tile || cache->refused_since == painter->in_use_since
                        ? (Bitmap){0}
                        : surface_take(painter->scratch, rect);
    if (!pixels.pixels)
        return tile;
    layer->source.fill(layer->source.context, rect, &pixels);
    unsigned kind = kind_of(&pixels);
    bool has_pixels = layer->must_be_opaque ? kind == TILE_OPAQUE : kind != TILE_CLEAR;
    size_t bytes = has_pixels ? (size_t)rect.width * (size_t)rect.height * sizeof(uint32_t) : 0;
    tile = cache_add_if_spare(cache, key, sizeof *tile + bytes, painter->in_use_since);
    if (tile) {
        tile->kind = kind;
        tile->rect = rect;
        memcpy(tile->pixels, pixels.pixels, bytes);
    }
    arena_rewind(painter->scratch, mark);
    return tile;
}

void layers_fill(const Painter *painter, const LayerSource *layer, Rect rect, const Bitmap *out) {
    for (Rect piece = {0}; surface_next_piece(rect, LAYER_TILE_SIDE, &piece);) {
        Bitmap part = surface_part(out, rect, piece);
        const Tile *tile = layers_find_tile(painter, layer, piece);
        if (!tile)
            layer->source.fill(layer->source.context, piece, &part);
        else if (tile->kind != TILE_CLEAR)
            tile_copy(tile, piece, &part);
    }
}
