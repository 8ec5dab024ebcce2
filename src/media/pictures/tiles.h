/* A picture that may be far larger than the screen, such as a page of a PDF, lies in the pictures' cache as
 * squares. */
#pragma once

#include "base/bitmap.h"
#include "base/cache.h"

enum { TILE_SIDE = 128, MOST_STAND_INS = 3 };

/* One picture at one size. */
typedef struct {
    uint64_t key;
    Size whole;
} TileSet;

/* Those that were drawn last. */
typedef struct {
    TileSet sets[16];
    size_t count;
} TileHistory;

/* What there is to paint a picture from. */
typedef struct {
    Cache *cache;
    TileSet own;
    TileSet stand_ins[MOST_STAND_INS]; /* at other sizes, the best last; only while some of its own lack */
    size_t stand_in_count;
    bool is_complete;
} Tiles;

/* The tiles of `set` that `part` of a picture of the size `shown` needs, as a rectangle of `set`. */
Rect tiles_under(TileSet set, Size shown, Rect part);
/* Where a rectangle of `set` is in a picture of the size `shown`. */
Rect tiles_place(TileSet set, Size shown, Rect part);
/* Without pixels if it is not there. They hold until something is added to the cache. */
Bitmap tiles_find(Cache *cache, TileSet set, Point corner);
/* The rectangle around those of `part` that are not there. */
Rect tiles_lacking(Cache *cache, TileSet set, Rect part);
/* `pixels` are those of `part`, which is whole tiles. */
void tiles_store(Cache *cache, TileSet set, Rect part, const uint32_t *pixels);

void tiles_remember(TileHistory *history, TileSet set);
void tiles_add_stand_ins(Tiles *tiles, const TileHistory *history);

/* How many pixels may be asked for at once. */
int64_t tiles_most_pixels(const Cache *cache);
/* The share of its size at which a picture is drawn, so that a screenful fits the cache; 0 if none does. */
double tiles_sharpness(const Cache *cache, Size viewport);
