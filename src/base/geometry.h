/* Lengths for layout, rectangles of whole pixels for painting, and colours. */
#pragma once

#include "base/limits.h"

#include <stdbool.h>
#include <stdint.h>

/* Fixed point, in 64ths of a pixel as in Chromium, so that both round alike. */
typedef int32_t Length;
enum { PIXEL = 64, LENGTH_MAX = LIMIT_PAGE_PIXELS * PIXEL };

static inline int int_min(int a, int b) {
    return a < b ? a : b;
}
static inline int int_max(int a, int b) {
    return a > b ? a : b;
}
/* `low` wins when the bounds cross. */
static inline int int_clamp(int value, int low, int high) {
    return int_max(low, int_min(value, high));
}

/* Saturates, and truncates towards zero. */
static inline Length length_of(double units) {
    return units >= LENGTH_MAX ? LENGTH_MAX : units > -LENGTH_MAX ? (Length)units : -LENGTH_MAX;
}
static inline Length length_from_pixels(double pixels) {
    return length_of(pixels * PIXEL);
}
static inline Length length_add(Length a, Length b) {
    return length_of((double)a + b);
}
static inline double length_to_pixels(Length length) {
    return (double)length / PIXEL;
}
static inline int length_floor(Length length) {
    return length >> 6;
}
static inline int length_round(Length length) {
    return (int)(((int64_t)length + PIXEL / 2) >> 6);
}
static inline int length_ceil(Length length) {
    return (int)(((int64_t)length + PIXEL - 1) >> 6);
}

typedef enum { SIDE_TOP, SIDE_RIGHT, SIDE_BOTTOM, SIDE_LEFT, SIDE_COUNT } Side;

typedef struct {
    Length x, y, width, height;
} Area;

typedef struct {
    int x, y;
} Point;

typedef struct {
    int width, height;
} Size;

typedef struct {
    int x, y, width, height;
} Rect;

static inline bool rect_is_empty(Rect rect) {
    return rect.width <= 0 || rect.height <= 0;
}
static inline int rect_right(Rect rect) {
    return rect.x + rect.width;
}
static inline int rect_bottom(Rect rect) {
    return rect.y + rect.height;
}
static inline Rect rect_from_edges(int left, int top, int right, int bottom) {
    return (Rect){left, top, right - left, bottom - top};
}
static inline Rect rect_moved(Rect rect, int dx, int dy) {
    return (Rect){rect.x + dx, rect.y + dy, rect.width, rect.height};
}
static inline Rect rect_grown(Rect rect, int by) {
    return (Rect){rect.x - by, rect.y - by, rect.width + 2 * by, rect.height + 2 * by};
}
static inline int64_t rect_area(Rect rect) {
    return (int64_t)rect.width * rect.height;
}
static inline bool rect_equal(Rect a, Rect b) {
    return a.x == b.x && a.y == b.y && a.width == b.width && a.height == b.height;
}
static inline bool rect_contains(Rect rect, Point point) {
    return point.x >= rect.x && point.x < rect_right(rect) && point.y >= rect.y &&
           point.y < rect_bottom(rect);
}
/* Each axis on its own, so one size may be negative while the other is not. */
static inline Rect rect_overlap(Rect a, Rect b) {
    return rect_from_edges(int_max(a.x, b.x), int_max(a.y, b.y), int_min(rect_right(a), rect_right(b)),
                           int_min(rect_bottom(a), rect_bottom(b)));
}

static inline Rect rect_intersection(Rect a, Rect b) {
    Rect both = rect_overlap(a, b);
    return rect_is_empty(both) ? (Rect){0} : both;
}
static inline bool rect_overlaps(Rect a, Rect b) {
    return !rect_is_empty(rect_overlap(a, b));
}
/* What is left of `rect` around `hole`, which lies inside it: above, below, to the left and to the right. */
static inline void rect_around(Rect rect, Rect hole, Rect parts[4]) {
    parts[0] = rect_from_edges(rect.x, rect.y, rect_right(rect), hole.y);
    parts[1] = rect_from_edges(rect.x, rect_bottom(hole), rect_right(rect), rect_bottom(rect));
    parts[2] = rect_from_edges(rect.x, hole.y, hole.x, rect_bottom(hole));
    parts[3] = rect_from_edges(rect_right(hole), hole.y, rect_right(rect), rect_bottom(hole));
}
static inline Rect rect_union(Rect a, Rect b) {
    if (rect_is_empty(a) || rect_is_empty(b))
        return rect_is_empty(a) ? b : a;
    return rect_from_edges(int_min(a.x, b.x), int_min(a.y, b.y), int_max(rect_right(a), rect_right(b)),
                           int_max(rect_bottom(a), rect_bottom(b)));
}

/* Rounds each edge on its own, so that boxes which touch still touch. */
static inline Rect area_snapped(Area area) {
    return rect_from_edges(length_round(area.x), length_round(area.y),
                           length_round(length_add(area.x, area.width)),
                           length_round(length_add(area.y, area.height)));
}
static inline Area area_union(Area a, Area b) {
    if (!a.width && !a.height)
        return b;
    if (!b.width && !b.height)
        return a;
    Length x = int_min(a.x, b.x), y = int_min(a.y, b.y);
    return (Area){x, y, length_add(int_max(length_add(a.x, a.width), length_add(b.x, b.width)), -x),
                  length_add(int_max(length_add(a.y, a.height), length_add(b.y, b.height)), -y)};
}

static inline Area area_inset(Area area, const Length by[SIDE_COUNT]) {
    return (Area){area.x + by[SIDE_LEFT], area.y + by[SIDE_TOP],
                  int_max(0, area.width - by[SIDE_LEFT] - by[SIDE_RIGHT]),
                  int_max(0, area.height - by[SIDE_TOP] - by[SIDE_BOTTOM])};
}

/* 0xAARRGGBB, not premultiplied. */
typedef uint32_t Color;
#define COLOR_BLACK 0xFF000000u
#define COLOR_WHITE 0xFFFFFFFFu
static inline unsigned color_alpha(Color color) {
    return color >> 24;
}
static inline Color color_with_alpha(Color color, unsigned alpha) {
    return (color & 0xFFFFFF) | alpha << 24;
}
static inline Color color_from_rgb(unsigned red, unsigned green, unsigned blue) {
    return COLOR_BLACK | red << 16 | green << 8 | blue;
}
