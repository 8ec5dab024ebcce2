#include "media/pictures/tiles.h"

#include "base/slice.h"

static int scaled_down(int position, int from, int to) {
    return (int)((int64_t)position * to / from);
}

static int scaled_up(int position, int from, int to) {
    return (int)(((int64_t)position * to + from - 1) / from);
}

static int next_edge(int position) {
    return (position + TILE_SIDE - 1) / TILE_SIDE * TILE_SIDE;
}

Rect tiles_under(TileSet set, Size shown, Rect part) {
    part = rect_intersection(part, (Rect){0, 0, shown.width, shown.height});
    if (rect_is_empty(part))
        return (Rect){0};
    Size whole = set.whole;
    return rect_from_edges(
        scaled_down(part.x, shown.width, whole.width) / TILE_SIDE * TILE_SIDE,
        scaled_down(part.y, shown.height, whole.height) / TILE_SIDE * TILE_SIDE,
        int_min(whole.width, next_edge(scaled_up(rect_right(part), shown.width, whole.width))),
        int_min(whole.height, next_edge(scaled_up(rect_bottom(part), shown.height, whole.height))));
}

Rect tiles_place(TileSet set, Size shown, Rect part) {
    Size whole = set.whole;
    return rect_from_edges(scaled_up(part.x, whole.width, shown.width),
                           scaled_up(part.y, whole.height, shown.height),
                           scaled_up(rect_right(part), whole.width, shown.width),
                           scaled_up(rect_bottom(part), whole.height, shown.height));
}

static uint64_t key_of(TileSet set, Point corner) {
    uint64_t size = hash_pair((uint64_t)set.whole.width, (uint64_t)set.whole.height);
    return hash_mix(hash_mix(set.key, size), hash_pair((uint64_t)corner.x, (uint64_t)corner.y));
}

static Bitmap tile_at(TileSet set, Point corner, uint32_t *pixels) {
    int width = int_min(TILE_SIDE, set.whole.width - corner.x);
    return (Bitmap){pixels, width, int_min(TILE_SIDE, set.whole.height - corner.y), width};
}

Bitmap tiles_find(Cache *cache, TileSet set, Point corner) {
    return tile_at(set, corner, cache_find(cache, key_of(set, corner)));
}

Rect tiles_lacking(Cache *cache, TileSet set, Rect part) {
    Rect lacking = {0};
    for (int y = part.y; y < rect_bottom(part); y += TILE_SIDE) {
        for (int x = part.x; x < rect_right(part); x += TILE_SIDE) {
            Bitmap tile = tiles_find(cache, set, (Point){x, y});
            if (!tile.pixels)
                lacking = rect_union(lacking, (Rect){x, y, tile.width, tile.height});
        }
    }
    return lacking;
}

static void store_tile(Cache *cache, TileSet set, Point corner, const uint32_t *pixels, int stride) {
    Bitmap tile = tiles_find(cache, set, corner);
    size_t row_bytes = (size_t)tile.width * sizeof *pixels;
    if (tile.pixels)
        return;
    tile.pixels = cache_add(cache, key_of(set, corner), row_bytes * (size_t)tile.height);
    for (int y = 0; tile.pixels && y < tile.height; y++)
        memcpy(bitmap_at(&tile, 0, y), pixels + (ptrdiff_t)y * stride, row_bytes);
}

void tiles_store(Cache *cache, TileSet set, Rect part, const uint32_t *pixels) {
    enum { BYTES_FOR_A_HEADER = 512 };
    size_t bytes = (size_t)part.width * (size_t)part.height * sizeof *pixels;
    cache_make_room(cache, bytes + bytes / BYTES_FOR_A_HEADER);
    for (int y = 0; y < part.height; y += TILE_SIDE)
        for (int x = 0; x < part.width; x += TILE_SIDE)
            store_tile(cache, set, (Point){part.x + x, part.y + y}, pixels + (ptrdiff_t)y * part.width + x,
                       part.width);
}

static bool is_same(TileSet a, TileSet b) {
    return a.key == b.key && a.whole.width == b.whole.width && a.whole.height == b.whole.height;
}

void tiles_remember(TileHistory *history, TileSet set) {
    for (size_t i = 0; i < COUNT_OF(history->sets); i++)
        if (is_same(history->sets[i], set))
            return;
    history->sets[history->count++ % COUNT_OF(history->sets)] = set;
}

void tiles_add_stand_ins(Tiles *tiles, const TileHistory *history) {
    for (size_t age = 1; age <= COUNT_OF(history->sets) && tiles->stand_in_count < MOST_STAND_INS; age++) {
        TileSet set = history->sets[(history->count - age) % COUNT_OF(history->sets)];
        if (set.key != tiles->own.key || is_same(set, tiles->own))
            continue;
        size_t place = tiles->stand_in_count++;
        for (; place > 0 && tiles->stand_ins[place - 1].whole.width > set.whole.width; place--)
            tiles->stand_ins[place] = tiles->stand_ins[place - 1];
        tiles->stand_ins[place] = set;
    }
}

int64_t tiles_most_pixels(const Cache *cache) {
    return (int64_t)(cache->size / sizeof(uint32_t) / 10 * 7);
}

double tiles_sharpness(const Cache *cache, Size viewport) {
    const double least = 0.1, step = 0.9, overhang = 2 * TILE_SIDE;
    double sharpness = 1;
    while (sharpness >= least &&
           (viewport.width * sharpness + overhang) * (viewport.height * sharpness + overhang) >
               (double)tiles_most_pixels(cache))
        sharpness *= step;
    return sharpness >= least ? sharpness : 0;
}
