/* Each loop takes several pixels at a time, and the last few with the same arithmetic. Blending comes
 * first, then scaling, and then turning and moving. */
#include "graphics/paint/pixels.h"

#include <string.h>

/* Four pixels. Blending takes them apart into their even and odd bytes, each widened to 16 bits. */
typedef uint32_t Quad __attribute__((vector_size(16)));
typedef uint16_t Lanes __attribute__((vector_size(16)));
typedef uint8_t Bytes __attribute__((vector_size(16)));

enum { QUAD = 4 };

/* A loop for the last few would make the compiler keep every quad in memory. */
static inline Quad load(const uint32_t *pixels, int count) {
    if (count < QUAD)
        return (Quad){count > 0 ? pixels[0] : 0, count > 1 ? pixels[1] : 0, count > 2 ? pixels[2] : 0};
    Quad quad;
    memcpy(&quad, pixels, sizeof quad);
    return quad;
}

static inline void store(uint32_t *pixels, int count, Quad quad) {
    if (count >= QUAD) {
        memcpy(pixels, &quad, sizeof quad);
        return;
    }
    if (count > 0)
        pixels[0] = quad[0];
    if (count > 1)
        pixels[1] = quad[1];
    if (count > 2)
        pixels[2] = quad[2];
}

static inline Quad splat(uint32_t pixel) {
    return (Quad){pixel, pixel, pixel, pixel};
}

/* Exact, with rounding, up to 255 * 255. */
static inline Lanes divide_by_255(Lanes value) {
    value += 128;
    return (value + (value >> 8)) >> 8;
}

/* (a * weight + b * (255 - weight)) / 255 in each channel, with a weight for each pixel. */
static inline Quad mix(Quad a, Quad b, Quad weight) {
    Lanes of_a = (Lanes)(weight | weight << 16), of_b = 255 - of_a;
    Lanes even = divide_by_255(((Lanes)a & 255) * of_a + ((Lanes)b & 255) * of_b),
          odd = divide_by_255(((Lanes)a >> 8) * of_a + ((Lanes)b >> 8) * of_b);
    return (Quad)(even | odd << 8);
}

/* The same with nothing for `b`. */
static inline Quad faded(Quad a, Quad weight) {
    Lanes of_a = (Lanes)(weight | weight << 16);
    return (Quad)(divide_by_255(((Lanes)a & 255) * of_a) | divide_by_255(((Lanes)a >> 8) * of_a) << 8);
}

void pixels_fill(uint32_t *row, int count, Color color) {
    const Quad quads[] = {splat(color), splat(color), splat(color), splat(color)};
    int i = 0;
    for (; i + 4 * QUAD <= count; i += 4 * QUAD)
        memcpy(row + i, quads, sizeof quads);
    for (; i < count; i += QUAD)
        store(row + i, count - i, quads[0]);
}

void pixels_blend_color(uint32_t *row, int count, Color color) {
    const Quad ink = splat(color | COLOR_BLACK), weight = splat(color_alpha(color));
    int i = 0;
    for (; i + QUAD <= count; i += QUAD)
        store(row + i, QUAD, mix(ink, load(row + i, QUAD), weight));
    store(row + i, count - i, mix(ink, load(row + i, count - i), weight));
}

/* The bytes are widened by shuffles, since GCC 12 would convert them one at a time. */
static inline Quad load_weights(const uint8_t *weights, int count) {
    if (count < QUAD)
        return (Quad){count > 0 ? weights[0] : 0, count > 1 ? weights[1] : 0, count > 2 ? weights[2] : 0};
    uint32_t four;
    memcpy(&four, weights, sizeof four);
    Lanes lanes = (Lanes)__builtin_shufflevector((Bytes)(Quad){four}, (Bytes){0}, 0, 16, 1, 17, 2, 18, 3, 19,
                                                 4, 20, 5, 21, 6, 22, 7, 23);
    return (Quad)__builtin_shufflevector(lanes, (Lanes){0}, 0, 8, 1, 9, 2, 10, 3, 11);
}

uint32_t pixel_mixed(uint32_t a, uint32_t b, unsigned weight) {
    return mix(splat(a), splat(b), splat(weight))[0];
}

void pixels_restore(uint32_t *row, const uint32_t *before, const uint8_t *kept, int count) {
    for (int i = 0; i < count; i += QUAD)
        store(row + i, count - i,
              mix(load(row + i, count - i), load(before + i, count - i), load_weights(kept + i, count - i)));
}

void pixels_fade(uint32_t *row, const uint32_t *before, uint8_t kept, int count) {
    for (int i = 0; i < count; i += QUAD)
        store(row + i, count - i, mix(load(row + i, count - i), load(before + i, count - i), splat(kept)));
}

/* In 256ths, which needs no division. */
static inline Quad crossfade(Quad from, Quad to, Lanes share) {
    Lanes rest = 256 - share;
    Lanes even = ((Lanes)to & 255) * share + ((Lanes)from & 255) * rest + 128;
    Lanes odd = ((Lanes)to >> 8) * share + ((Lanes)from >> 8) * rest + 128;
    return (Quad)(even >> 8 | (odd & 0xFF00));
}

void pixels_crossfade(uint32_t *out, const uint32_t *from, const uint32_t *to, unsigned share, int count) {
    const Lanes shares = (Lanes)splat(share * 0x10001);
    int i = 0;
#pragma GCC unroll 2
    for (; i + QUAD <= count; i += QUAD)
        store(out + i, QUAD, crossfade(load(from + i, QUAD), load(to + i, QUAD), shares));
    store(out + i, count - i, crossfade(load(from + i, count - i), load(to + i, count - i), shares));
}

void pixels_blend_mask(uint32_t *row, const uint8_t *coverage, int count, Color color) {
    const Quad ink = splat(color | COLOR_BLACK);
    const uint16_t alpha = (uint16_t)color_alpha(color);
    int i = 0;
    /* About half of a glyph's box is empty, and most text is opaque. */
    for (uint32_t four; i + QUAD <= count; i += QUAD) {
        memcpy(&four, coverage + i, sizeof four);
        if (!four)
            continue;
        Quad weight = load_weights(coverage + i, QUAD);
        if (alpha < 255)
            weight = (Quad)divide_by_255((Lanes)weight * alpha);
        store(row + i, QUAD, mix(ink, load(row + i, QUAD), weight));
    }
    while (count > i && !coverage[count - 1])
        count--;
    if (i < count)
        store(row + i, count - i,
              mix(ink, load(row + i, count - i),
                  (Quad)divide_by_255((Lanes)load_weights(coverage + i, count - i) * alpha)));
}

static inline Quad over(Quad above, Quad below) {
    return above + faded(below, ~above >> 24);
}

void pixels_blend_over(uint32_t *row, const uint32_t *source, int count) {
    int i = 0;
    /* Most of a picture or a layer is either opaque or clear. */
    for (uint64_t pairs[2]; i + QUAD <= count; i += QUAD) {
        const uint64_t alphas = 0xFF000000FF000000;
        memcpy(pairs, source + i, sizeof pairs);
        if ((pairs[0] & pairs[1] & alphas) == alphas)
            store(row + i, QUAD, load(source + i, QUAD));
        else if (pairs[0] | pairs[1])
            store(row + i, QUAD, over(load(source + i, QUAD), load(row + i, QUAD)));
    }
    store(row + i, count - i, over(load(source + i, count - i), load(row + i, count - i)));
}

void pixels_keep(uint32_t *row, const uint8_t *kept, int count) {
    for (int i = 0; i < count; i += QUAD)
        store(row + i, count - i, faded(load(row + i, count - i), load_weights(kept + i, count - i)));
}

void pixels_blend_faded(uint32_t *row, const uint32_t *source, uint8_t alpha, int count) {
    if (alpha == 255) {
        pixels_blend_over(row, source, count);
        return;
    }
    for (int i = 0; i < count; i += QUAD) {
        Quad under = load(row + i, count - i);
        store(row + i, count - i,
              crossfade(under, over(load(source + i, count - i), under),
                        (Lanes)splat(pixels_share_of(alpha) * 0x10001)));
    }
}

static inline Quad convolved(const uint32_t *source, ptrdiff_t step, const Lanes *weights, int taps,
                             int count) {
    Lanes even = (Lanes)splat(0x800080), odd = even;
    for (int tap = 0; tap < taps; tap++) {
        Lanes pixels = (Lanes)load(source + tap * step, count);
        even += (pixels & 255) * weights[tap];
        odd += (pixels >> 8) * weights[tap];
    }
    return (Quad)(even >> 8 | (odd & 0xFF00));
}

void pixels_convolve(uint32_t *out, const uint32_t *source, ptrdiff_t step, const uint16_t *weights, int taps,
                     int count) {
    Lanes wide[PIXELS_MOST_TAPS];
    for (int tap = 0; tap < taps; tap++)
        wide[tap] = (Lanes){0} + weights[tap];
    int i = 0;
    for (; i + QUAD <= count; i += QUAD)
        store(out + i, QUAD, convolved(source + i, step, wide, taps, QUAD));
    if (i < count)
        store(out + i, count - i, convolved(source + i, step, wide, taps, count - i));
}

/* The means of four squares, whose upper and lower rows start there and have `count` pixels. */
static inline Quad halved(const uint32_t *upper, const uint32_t *lower, int count) {
    Lanes even[2], odd[2];
#pragma GCC unroll 2
    for (int k = 0; k < 2; k++) {
        Lanes a = (Lanes)load(upper + k * QUAD, count - k * QUAD),
              b = (Lanes)load(lower + k * QUAD, count - k * QUAD);
        even[k] = (a & 255) + (b & 255) + 1;
        odd[k] = (a >> 8) + (b >> 8) + 1;
    }
    Quad evens = __builtin_shufflevector((Quad)even[0], (Quad)even[1], 0, 2, 4, 6) +
                 __builtin_shufflevector((Quad)even[0], (Quad)even[1], 1, 3, 5, 7);
    Quad odds = __builtin_shufflevector((Quad)odd[0], (Quad)odd[1], 0, 2, 4, 6) +
                __builtin_shufflevector((Quad)odd[0], (Quad)odd[1], 1, 3, 5, 7);
    return (evens >> 2 & 0xFF00FF) | (odds << 6 & 0xFF00FF00);
}

void pixels_halve(Bitmap *bitmap) {
    int width = bitmap->width /= 2;
    bitmap->height /= 2;
    for (int y = 0; y < bitmap->height; y++) {
        const uint32_t *upper = bitmap_at(bitmap, 0, 2 * y), *lower = upper + bitmap->stride;
        uint32_t *out = bitmap_at(bitmap, 0, y);
        int x = 0;
        for (; x + QUAD <= width; x += QUAD)
            store(out + x, QUAD, halved(upper + 2 * x, lower + 2 * x, 2 * QUAD));
        if (x < width)
            store(out + x, width - x, halved(upper + 2 * x, lower + 2 * x, 2 * (width - x)));
    }
}

uint32_t pixel_between(const uint32_t *first, ptrdiff_t stride, unsigned across, unsigned down) {
    if (first[0] == first[1] && first[0] == first[stride] && first[0] == first[stride + 1])
        return first[0];
    uint32_t both = across * down >> 8;
    Quad four = {first[0], first[1], first[stride], first[stride + 1]};
    Quad weights = {256 - across - down + both, across - both, down - both, both};
    Lanes doubled = (Lanes)(weights | weights << 16);
    Quad even = (Quad)(((Lanes)four & 255) * doubled), odd = (Quad)(((Lanes)four >> 8) * doubled);
    return ((even[0] + even[1] + even[2] + even[3] + 0x800080) >> 8 & 0xFF00FF) |
           ((odd[0] + odd[1] + odd[2] + odd[3] + 0x800080) & 0xFF00FF00);
}

void pixels_dither(uint32_t *row, int count, int x, int y) {
    static const uint32_t bayer[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    const uint32_t *line = bayer[y & 3];
    Quad threshold = {line[x & 3], line[(x + 1) & 3], line[(x + 2) & 3], line[(x + 3) & 3]};
    for (int i = 0; i < count; i += QUAD) {
        Quad pixels = load(row + i, count - i), result = splat(COLOR_BLACK);
        for (unsigned shift = 0; shift < 24; shift += 8) {
            unsigned bits = shift == 8 ? 6 : 5;
            Quad level =
                ((pixels >> shift & 255) * 257 * ((1u << bits) - 1) + (threshold << 12) + 2048) >> 16;
            result |= (level << (8 - bits) | level >> (2 * bits - 8)) << shift;
        }
        store(row + i, count - i, result);
    }
}

void pixels_gather(uint32_t *out, const uint32_t *source, const uint32_t *columns, const uint32_t *shares,
                   int count) {
    typedef uint64_t Pairs __attribute__((vector_size(16)));
    for (int i = 0; i < count; i += QUAD) {
        uint64_t pairs[QUAD];
#pragma GCC unroll 4
        for (int k = 0; k < QUAD; k++)
            memcpy(&pairs[k], source + columns[i + k], sizeof *pairs);
        Quad early = (Quad)(Pairs){pairs[0], pairs[1]}, late = (Quad)(Pairs){pairs[2], pairs[3]};
        Quad share = load(shares + i, QUAD);
        store(out + i, QUAD,
              crossfade(__builtin_shufflevector(early, late, 0, 2, 4, 6),
                        __builtin_shufflevector(early, late, 1, 3, 5, 7), (Lanes)(share | share << 16)));
    }
}

void pixels_magnify(uint32_t *out, const Bitmap *source, Size size, int x, int y, int count) {
    const uint32_t *row =
        bitmap_at(source, 0, (int)((2 * (int64_t)y + 1) * source->height / (2 * (int64_t)size.height)));
    for (int i = 0; i < count; i++)
        out[i] = row[(2 * (int64_t)(x + i) + 1) * source->width / (2 * (int64_t)size.width)];
}

Rect rect_rotated(Rect rect, Size size, int degrees) {
    switch (degrees) {
    case 90: return (Rect){size.height - rect_bottom(rect), rect.x, rect.height, rect.width};
    case 180:
        return (Rect){size.width - rect_right(rect), size.height - rect_bottom(rect), rect.width,
                      rect.height};
    case 270: return (Rect){rect.y, size.width - rect_right(rect), rect.height, rect.width};
    default: return rect;
    }
}

/* How far the source's pixel moves when the target's goes one to the right, or one down. */
typedef struct {
    ptrdiff_t across, down;
} Steps;

/* Four by four pixels, the first of which comes from `from`. */
static inline void turn_block(uint32_t *to, ptrdiff_t stride, const uint32_t *from, Steps steps) {
    if (steps.across == -1) {
        for (int row = 0; row < QUAD; row++) {
            Quad quad = load(from + row * steps.down - 3, QUAD);
            store(to + row * stride, QUAD, __builtin_shufflevector(quad, quad, 3, 2, 1, 0));
        }
        return;
    }
    if (steps.down < 0) {
        from -= 3;
        to += 3 * stride;
        stride = -stride;
    }
    Quad a = load(from, QUAD), b = load(from + steps.across, QUAD);
    Quad c = load(from + 2 * steps.across, QUAD), d = load(from + 3 * steps.across, QUAD);
    Quad early_ac = __builtin_shufflevector(a, c, 0, 4, 1, 5),
         late_ac = __builtin_shufflevector(a, c, 2, 6, 3, 7);
    Quad early_bd = __builtin_shufflevector(b, d, 0, 4, 1, 5),
         late_bd = __builtin_shufflevector(b, d, 2, 6, 3, 7);
    store(to, QUAD, __builtin_shufflevector(early_ac, early_bd, 0, 4, 1, 5));
    store(to + stride, QUAD, __builtin_shufflevector(early_ac, early_bd, 2, 6, 3, 7));
    store(to + 2 * stride, QUAD, __builtin_shufflevector(late_ac, late_bd, 0, 4, 1, 5));
    store(to + 3 * stride, QUAD, __builtin_shufflevector(late_ac, late_bd, 2, 6, 3, 7));
}

static void turn_singly(const Bitmap *target, Rect area, const uint32_t *origin, Steps steps) {
    for (int y = area.y; y < rect_bottom(area); y++)
        for (int x = area.x; x < rect_right(area); x++)
            *bitmap_at(target, x, y) = origin[x * steps.across + y * steps.down];
}

void pixels_rotate(const Bitmap *target, const Bitmap *source, Rect rect, int degrees) {
    enum { TILE = 32 }; /* the columns read for one tile stay in the processor's cache */
    Rect area = rect_rotated(rect, (Size){source->width, source->height}, degrees);
    Rect corner = rect_rotated((Rect){0, 0, 1, 1}, (Size){target->width, target->height}, 360 - degrees);
    const uint32_t *origin = bitmap_at(source, corner.x, corner.y);
    Steps steps = degrees == 90    ? (Steps){-source->stride, 1}
                  : degrees == 270 ? (Steps){source->stride, -1}
                                   : (Steps){-1, -source->stride};
    int right = rect_right(area) - area.width % QUAD, bottom = rect_bottom(area) - area.height % QUAD;
    for (int left = area.x; left < right; left += TILE)
        for (int y = area.y; y < bottom; y += QUAD)
            for (int x = left; x < int_min(left + TILE, right); x += QUAD)
                turn_block(bitmap_at(target, x, y), target->stride,
                           origin + x * steps.across + y * steps.down, steps);
    turn_singly(target, rect_from_edges(right, area.y, rect_right(area), bottom), origin, steps);
    turn_singly(target, rect_from_edges(area.x, bottom, rect_right(area), rect_bottom(area)), origin, steps);
}

void pixels_move(const Bitmap *bitmap, Rect rect, int dx, int dy) {
    Rect to = rect_intersection(rect, rect_moved(rect, dx, dy));
    if (to.width == bitmap->stride) {
        memmove(bitmap_at(bitmap, 0, to.y), bitmap_at(bitmap, 0, to.y - dy),
                (size_t)to.width * (size_t)to.height * sizeof(uint32_t));
        return;
    }
    for (int i = 0; i < to.height; i++) {
        int y = dy > 0 ? rect_bottom(to) - 1 - i : to.y + i;
        memmove(bitmap_at(bitmap, to.x, y), bitmap_at(bitmap, to.x - dx, y - dy),
                (size_t)to.width * sizeof(uint32_t));
    }
}
