/* Pictures that exist only a piece at a time. An effect asks its source for just the rectangle that it needs,
 * so its memory does not grow with its box. */
#pragma once

#include "base/arena.h"
#include "base/bitmap.h"

typedef struct {
    /* `out` is the size of `rect`, and is zeroed. A pixel is the same in whatever rectangle it is asked for.
     */
    void (*fill)(const void *context, Rect rect, const Bitmap *out);
    const void *context;
} PixelSource;

/* Zeroed. Without pixels if there is no room. */
static inline Bitmap surface_take(Arena *scratch, Rect rect) {
    return (Bitmap){ARENA_TAKE(scratch, uint32_t, (size_t)rect.width * (size_t)rect.height), rect.width,
                    rect.height, rect.width};
}

/* The side of a square that leaves room for the surfaces which filling it may need. */
static inline int surface_side(const Arena *scratch) {
    enum { LARGEST = 128, SMALLEST = 8, ROOM_FOR = 8 };
    int side = LARGEST;
    while (side > SMALLEST &&
           (size_t)side * (size_t)side * sizeof(uint32_t) * ROOM_FOR > arena_free_bytes(scratch))
        side /= 2;
    return side;
}

/* The part of `bitmap`, which shows `rect`, that shows `part`. */
static inline Bitmap surface_part(const Bitmap *bitmap, Rect rect, Rect part) {
    return (Bitmap){bitmap_at(bitmap, part.x - rect.x, part.y - rect.y), part.width, part.height,
                    bitmap->stride};
}

static inline int floor_to(int value, int step) {
    return value - (value % step + step) % step;
}

/* Steps through `rect` in the squares of a grid. `piece` starts zeroed. */
static inline bool surface_next_piece(Rect rect, int side, Rect *piece) {
    Point at = rect_is_empty(*piece) ? (Point){rect.x, rect.y} : (Point){rect_right(*piece), piece->y};
    if (at.x >= rect_right(rect))
        at = (Point){rect.x, rect_bottom(*piece)};
    *piece = rect_intersection(rect, (Rect){floor_to(at.x, side), floor_to(at.y, side), side, side});
    return !rect_is_empty(*piece) && at.y < rect_bottom(rect);
}
