#include "graphics/paint/filters.h"

#include "engine/scene/filter_reach.h"
#include "graphics/paint/blur.h"
#include "graphics/paint/pixels.h"

#include <math.h>

/* Each channel becomes a weighted sum of red, green and blue, plus an offset. */
typedef struct {
    float weights[3][3], offset, opacity;
} Recolouring;

static Recolouring recolouring_for(Filter filter) {
    static const float grey[3] = {0.213f, 0.715f, 0.072f};
    static const float sepia[3][3] = {
        {0.393f, 0.769f, 0.189f}, {0.349f, 0.686f, 0.168f}, {0.272f, 0.534f, 0.131f}};
    static const float turned[3][3] = {
        {-0.213f, -0.715f, 0.928f}, {0.143f, 0.140f, -0.283f}, {-0.787f, 0.715f, 0.072f}};
    float amount = filter.amount, angle = amount * (float)M_PI / 180;
    Recolouring result = {.opacity = filter.kind == FILTER_OPACITY ? amount : 1};
    if (filter.kind == FILTER_CONTRAST)
        result.offset = (1 - amount) / 2;
    if (filter.kind == FILTER_INVERT)
        result.offset = amount;
    for (int i = 0; i < 9; i++) {
        float same = i / 3 == i % 3, dull = grey[i % 3], *weight = &result.weights[i / 3][i % 3];
        switch (filter.kind) {
        case FILTER_HUE:
            *weight = dull + (same - dull) * cosf(angle) + turned[i / 3][i % 3] * sinf(angle);
            break;
        case FILTER_SATURATE: *weight = dull + (same - dull) * amount; break;
        case FILTER_GREY: *weight = same + (dull - same) * amount; break;
        case FILTER_SEPIA: *weight = same + (sepia[i / 3][i % 3] - same) * amount; break;
        case FILTER_INVERT: *weight = same * (1 - 2 * amount); break;
        case FILTER_OPACITY: *weight = same; break;
        default: *weight = same * amount; break;
        }
    }
    return result;
}

/* All of it is linear, so the pixels can stay premultiplied. */
static void recolour(const Bitmap *bitmap, Filter filter) {
    Recolouring way = recolouring_for(filter);
    for (int y = 0; y < bitmap->height; y++) {
        for (uint32_t *pixel = bitmap_at(bitmap, 0, y); pixel < bitmap_at(bitmap, bitmap->width, y);
             pixel++) {
            float alpha = (float)color_alpha(*pixel), red = (float)(*pixel >> 16 & 255),
                  green = (float)(*pixel >> 8 & 255), blue = (float)(*pixel & 255);
            if (!*pixel)
                continue;
            *pixel = (uint32_t)(alpha * way.opacity + 0.5f);
            for (int i = 0; i < 3; i++) {
                float level = way.weights[i][0] * red + way.weights[i][1] * green + way.weights[i][2] * blue +
                              way.offset * alpha;
                level = level < alpha ? level : alpha;
                *pixel = *pixel << 8 | (level > 0 ? (uint32_t)(level * way.opacity + 0.5f) : 0);
            }
        }
    }
}

static uint32_t through_matrix(const FilterMatrix *matrix, const float *decoded, const unsigned levels[4]) {
    uint32_t color = 0;
    for (size_t row = 0; row < 4; row++) {
        const float *weights = matrix->at + 5 * row;
        float sum = weights[3] * (float)levels[3] / 255 + weights[4];
        for (int i = 0; i < 3; i++)
            sum += weights[i] * (decoded ? decoded[levels[i]] : (float)levels[i] / 255);
        double level = fmaxf(0, fminf(1, sum));
        color = color << 8 | (uint32_t)lround(255 * (decoded && row < 3 ? color_encode_gamma(level) : level));
    }
    return color >> 8 | color << 24;
}

/* A drawing's matrix or transfer. Those work on plain colours, of which a box has long runs. */
static void map_colors(const Bitmap *bitmap, const Names *names, Filter filter) {
    FilterMatrix matrix =
        PACKED_AT(names, filter.kind == FILTER_MATRIX ? filter.table : NAME_NONE, FilterMatrix, 0);
    FilterTransfer transfer =
        PACKED_AT(names, filter.kind == FILTER_TRANSFER ? filter.table : NAME_NONE, FilterTransfer, 0);
    float decoded[256];
    for (int i = 0; filter.amount > 0 && i < 256; i++)
        decoded[i] = (float)color_decode_gamma(i / 255.0);
    for (int y = 0; y < bitmap->height; y++) {
        uint32_t *row = bitmap_at(bitmap, 0, y), before = 0;
        for (int x = 0; x < bitmap->width; x++) {
            if (x && row[x] == before) {
                row[x] = row[x - 1];
                continue;
            }
            before = row[x];
            unsigned levels[4] = {[3] = color_alpha(before)};
            for (int i = 0; i < 3 && levels[3]; i++)
                levels[i] = (unsigned)int_min(255, (int)((before >> (16 - 8 * i) & 255) * 255 / levels[3]));
            Color color = 0;
            for (int i = 3; i < 7 && filter.kind == FILTER_TRANSFER; i++)
                color = color << 8 | transfer.levels[i % 4][levels[i % 4]];
            if (filter.kind == FILTER_MATRIX)
                color = through_matrix(&matrix, filter.amount > 0 ? decoded : NULL, levels);
            row[x] = pixel_premultiplied(color);
        }
    }
}

static void put_over(const Filtering *above, Rect rect, const Bitmap *out) {
    size_t mark = above->scratch->used;
    Bitmap own = surface_take(above->scratch, rect);
    if (own.pixels)
        filters_fill(above, rect, &own);
    for (int y = 0; own.pixels && y < rect.height; y++)
        pixels_blend_over(bitmap_at(out, 0, y), bitmap_at(&own, 0, y), rect.width);
    arena_rewind(above->scratch, mark);
}

static void fill_shadowed(const Filtering *before, Filter filter, Rect rect, const Bitmap *out) {
    uint32_t color = pixel_premultiplied(filter.color == COLOR_CURRENT ? before->current : filter.color);
    blur_fill((PixelSource){filters_fill, before}, filter.amount, before->scratch,
              rect_moved(rect, -length_round(filter.x), -length_round(filter.y)), out);
    for (int y = 0; y < rect.height; y++) {
        uint32_t *row = bitmap_at(out, 0, y);
        for (int x = 0; x < rect.width; x++)
            row[x] = row[x] ? pixel_mixed(color, 0, color_alpha(row[x])) : 0;
    }
    put_over(before, rect, out);
}

/* Recursion is as deep as the list is long. */
void filters_fill(const void *filtering, Rect rect, const Bitmap *out) {
    Filtering before = *(const Filtering *)filtering;
    if (!before.count--) {
        before.source.fill(before.source.context, rect, out);
        return;
    }
    Filter filter = PACKED_AT(before.names, before.filters, Filter, before.count);
    switch (filter.kind) {
    case FILTER_BLUR:
        blur_fill((PixelSource){filters_fill, &before},
                  before.is_shrunk ? blur_plan(filter.amount).deviation : filter.amount, before.scratch, rect,
                  out);
        break;
    case FILTER_SHADOW: fill_shadowed(&before, filter, rect, out); break;
    case FILTER_SHIFT:
        filters_fill(&before, rect_moved(rect, -length_round(filter.x), -length_round(filter.y)), out);
        break;
    case FILTER_FLOOD:
        for (int y = 0; y < rect.height; y++)
            for (int x = 0; x < rect.width; x++)
                *bitmap_at(out, x, y) = pixel_premultiplied(filter.color);
        break;
    case FILTER_UNDER:
        filters_fill(&before, rect, out);
        before.count = 0;
        put_over(&before, rect, out);
        break;
    case FILTER_REGION: {
        Rect kept = rect_intersection(rect, filter_region(before.names, filter, before.box));
        Bitmap part = rect_is_empty(kept) ? *out : surface_part(out, rect, kept);
        if (!rect_is_empty(kept))
            filters_fill(&before, kept, &part);
        break;
    }
    default:
        filters_fill(&before, rect, out);
        if (filter.kind < FILTER_DRAWN)
            recolour(out, filter);
        else if (filter.kind != FILTER_DRAWN)
            map_colors(out, before.names, filter);
    }
}
