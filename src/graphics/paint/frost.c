#include "graphics/paint/frost.h"

#include "engine/scene/filter_reach.h"
#include "graphics/paint/blur.h"
#include "graphics/paint/layers.h"
#include "graphics/paint/stillness.h"

/* `source` inside a rectangle of `size` at the origin, and its mirror images all around. */
typedef struct {
    PixelSource source;
    Size size;
    Arena *scratch;
} Mirror;

static int mirrored(int position, int length) {
    if (position >= 0 && position < length)
        return position;
    int into = position - floor_to(position, 2 * length);
    return into < length ? into : 2 * length - 1 - into;
}

/* All that the pixels of `rect` are mirror images of. */
static Rect mirror_source(Rect rect, Size size) {
    Point low = {INT32_MAX, INT32_MAX}, high = {INT32_MIN, INT32_MIN};
    for (int i = 0; i < int_max(rect.width, rect.height); i++) {
        Point at = {mirrored(rect.x + int_min(i, rect.width - 1), size.width),
                    mirrored(rect.y + int_min(i, rect.height - 1), size.height)};
        low = (Point){int_min(low.x, at.x), int_min(low.y, at.y)};
        high = (Point){int_max(high.x, at.x), int_max(high.y, at.y)};
    }
    return rect_from_edges(low.x, low.y, high.x + 1, high.y + 1);
}

/* `pixels` show `seen`, and `out` shows `rect`. */
static void copy_mirrored(const Bitmap *pixels, Rect seen, Size size, Rect rect, const Bitmap *out) {
    for (int y = 0; y < rect.height; y++) {
        const uint32_t *from = bitmap_at(pixels, 0, mirrored(rect.y + y, size.height) - seen.y);
        uint32_t *to = bitmap_at(out, 0, y);
        for (int x = 0; x < rect.width; x++)
            to[x] = from[mirrored(rect.x + x, size.width) - seen.x];
    }
}

static void fill_mirrored(const void *context, Rect rect, const Bitmap *out) {
    const Mirror *mirror = context;
    Size size = mirror->size;
    size_t mark = mirror->scratch->used;
    Rect seen = mirror_source(rect, size),
         inside = rect_intersection(rect, (Rect){0, 0, size.width, size.height});
    /* Mostly all that is mirrored lies in `rect` too, and is painted in its place. */
    bool is_in_place = rect_equal(seen, inside);
    Bitmap pixels = is_in_place ? surface_part(out, rect, seen) : surface_take(mirror->scratch, seen);
    if (!pixels.pixels)
        return;
    mirror->source.fill(mirror->source.context, seen, &pixels);
    Rect parts[4] = {rect};
    if (is_in_place)
        rect_around(rect, inside, parts);
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (rect_is_empty(parts[i]))
            continue;
        Bitmap image = surface_part(out, rect, parts[i]);
        copy_mirrored(&pixels, seen, size, parts[i], &image);
    }
    arena_rewind(mirror->scratch, mark);
}

/* From here on, each source asks the one before it. */
static void fill_behind(const void *context, Rect rect, const Bitmap *out) {
    const Frost *frost = context;
    PixelSource items = frost->filtering.source;
    items.fill(items.context, rect_moved(rect, frost->pane.x, frost->pane.y), out);
}

static void fill_shrunk(const void *context, Rect rect, const Bitmap *out) {
    const Frost *frost = context;
    Mirror large = {{fill_behind, frost}, {frost->pane.width, frost->pane.height}, frost->filtering.scratch};
    if (frost->step == 1)
        fill_behind(frost, rect, out);
    else
        blur_shrink((PixelSource){fill_mirrored, &large}, frost->step, large.scratch, rect, out);
}

static Size small_size(const Frost *frost) {
    int step = frost->step;
    return (Size){(frost->pane.width + step - 1) / step, (frost->pane.height + step - 1) / step};
}

static void fill_filtered(const void *context, Rect rect, const Bitmap *out) {
    const Frost *frost = context;
    Filtering filtering = frost->filtering;
    Mirror small = {{fill_shrunk, frost}, small_size(frost), filtering.scratch};
    filtering.source = (PixelSource){fill_mirrored, &small};
    filtering.box = rect_moved(filtering.box, -frost->pane.x, -frost->pane.y);
    filtering.is_shrunk = frost->step > 1;
    filters_fill(&filtering, rect, out);
}

/* Only one blur among changes of colour can be made small as a whole. */
static int step_for(const Filtering *filtering) {
    int step = 0;
    for (size_t i = 0; i < filtering->count; i++) {
        Filter filter = PACKED_AT(filtering->names, filtering->filters, Filter, i);
        if (filter.kind == FILTER_BLUR && !step)
            step = blur_plan(filter.amount).step;
        else if (filter.kind <= FILTER_SHADOW || filter.kind >= FILTER_DRAWN)
            return 1;
    }
    return int_max(1, step);
}

Frost frost_over(const Painter *painter, const Item *item, Filtering filtering) {
    bool is_wanted_again = painter->is_scrolling || painter->is_moving;
    return (Frost){painter, filtering, item->bounds, step_for(&filtering),
                   .may_be_kept = is_wanted_again && !painter->effect &&
                                  stillness_holds_behind(painter->list, item, painter->scroll)};
}

int frost_part_side(const Frost *frost) {
    return surface_side(frost->filtering.scratch) * frost->step;
}

bool frost_prepare(Frost *frost, Rect part) {
    Rect rect = frost->prepared =
        blur_small_rect(rect_moved(part, -frost->pane.x, -frost->pane.y), frost->step);
    frost->pixels = surface_take(frost->filtering.scratch, rect);
    Size size = small_size(frost);
    LayerSource layer = {hash_mix(hash_pair('F', frost->painter->end), (uint64_t)frost->painter->depth),
                         {fill_filtered, frost},
                         rect_grown((Rect){0, 0, size.width, size.height}, 2),
                         false};
    if (frost->pixels.pixels && frost->may_be_kept)
        layers_fill(frost->painter, &layer, rect, &frost->pixels);
    else if (frost->pixels.pixels)
        fill_filtered(frost, rect, &frost->pixels);
    return frost->pixels.pixels;
}

void frost_fill(const void *context, Rect rect, const Bitmap *out) {
    Frost frost = *(const Frost *)context;
    size_t mark = frost.filtering.scratch->used;
    Rect in_pane = rect_moved(rect, -frost.pane.x, -frost.pane.y),
         needed = blur_small_rect(in_pane, frost.step);
    /* A filter on the pane itself may ask for more. */
    if (rect_equal(rect_intersection(needed, frost.prepared), needed) || frost_prepare(&frost, rect))
        blur_enlarge(&frost.pixels, (Point){frost.prepared.x, frost.prepared.y}, frost.step, in_pane, out);
    arena_rewind(frost.filtering.scratch, mark);
}
