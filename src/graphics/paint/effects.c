/* Each step is a PixelSource that asks the one before it: the items, then filters, then shapes, then a
 * layer's tiles. effect_paint draws the last of them through the transform. */
#include "graphics/paint/effects.h"

#include "engine/layout/clip_shape.h"
#include "graphics/paint/backgrounds.h"
#include "graphics/paint/blending.h"
#include "graphics/paint/filters.h"
#include "graphics/paint/frost.h"
#include "graphics/paint/layers.h"
#include "graphics/paint/pixels.h"

#include <math.h>

enum { RUN = 256 };

typedef struct {
    Painter painter; /* for its items */
    RunPainter paint_run;
    const uint8_t *gamma;
    const Box *box;
    const Style *style;
    Point offset; /* from its plane to the page */
    bool may_be_kept;
} Group;

static Group group_of(const Painter *painter, const Canvas *canvas, BoxId id, RunPainter paint_run) {
    const Layout *layout = painter->list->layout;
    const Box *box = layout_box(layout, id);
    Group group = {*painter,
                   paint_run,
                   canvas->gamma,
                   box,
                   box_style(layout, box),
                   .offset =
                       display_plane_view(painter->list, plane_of_box(layout, box), painter->scroll).offset};
    group.painter.depth++;
    return group;
}

static void fill_with_items(const void *context, Rect rect, const Bitmap *out) {
    const Group *group = context;
    rect = rect_moved(rect, group->offset.x, group->offset.y);
    Canvas canvas = canvas_over(*out, rect, group->gamma);
    group->paint_run(&group->painter, &canvas);
}

static Filtering filtering_of(const Group *group, PixelSource source, Name filters) {
    const Names *names = &group->painter.list->layout->tree->names;
    return (Filtering){source,
                       names,
                       filters,
                       PACKED_COUNT(names, filters, Filter),
                       group->style->color,
                       area_snapped(group->box->area),
                       .scratch = group->painter.scratch};
}

static void apply_clip_path(const Group *group, Rect rect, const Bitmap *out) {
    Polygon polygon;
    clip_shape_of(group->painter.list->layout, group->box, &polygon);
    for (int y = 0; y < rect.height; y++) {
        for (int x = 0; x < rect.width; x += RUN) {
            uint8_t coverage[RUN];
            int count = int_min(RUN, rect.width - x);
            polygon_cover(&polygon, rect.x + x, rect.y + y, count, coverage);
            pixels_keep(bitmap_at(out, x, y), coverage, count);
        }
    }
}

static void apply_shapes(const Group *group, Rect rect, const Bitmap *out) {
    if (group->style->clip_path)
        apply_clip_path(group, rect, out);
    Canvas canvas = canvas_over(*out, rect, group->gamma);
    if (group->style->mask.images)
        background_apply_mask(&group->painter, &canvas, group->box);
}

static void fill_anew(const Group *group, Rect rect, const Bitmap *out) {
    Filtering filtering = filtering_of(group, (PixelSource){fill_with_items, group}, group->style->filter);
    for (Rect piece = {0}; surface_next_piece(rect, surface_side(group->painter.scratch), &piece);) {
        Bitmap part = surface_part(out, rect, piece);
        filters_fill(&filtering, piece, &part);
        apply_shapes(group, piece, &part);
    }
}

static void fill_tile(const void *group, Rect rect, const Bitmap *out) {
    fill_anew(group, rect, out);
}

static const Tile *find_tile(const Group *group, Rect piece) {
    LayerSource layer = {group->painter.effect, {fill_tile, group}, EVERYWHERE, false};
    /* A box that covers the screen needs no more than that. */
    Rect own = area_snapped(group->box->area);
    if (group->style->moves && rect_equal(rect_intersection(own, piece), piece))
        layer = (LayerSource){hash_pair(layer.key, 1), layer.source, own, false};
    return group->may_be_kept ? layers_find_tile(&group->painter, &layer, piece) : NULL;
}

static void fill_from_layer(const Group *group, Rect rect, const Bitmap *out) {
    for (Rect piece = {0}; surface_next_piece(rect, LAYER_TILE_SIDE, &piece);) {
        Bitmap part = surface_part(out, rect, piece);
        const Tile *tile = find_tile(group, piece);
        if (!tile)
            fill_anew(group, piece, &part);
        else if (tile->kind != TILE_CLEAR)
            tile_copy(tile, piece, &part);
    }
}

static void put_row(const Group *group, const Canvas *canvas, int x, int y, const uint32_t *pixels,
                    int count) {
    blending_apply(canvas_pixel(canvas, x, y), pixels, group->style->blend_mode, group->style->opacity,
                   count);
}

static void paint_anew(const Group *group, const Canvas *canvas, Rect rect, Point shift) {
    Arena *scratch = group->painter.scratch;
    for (Rect piece = {0}; surface_next_piece(rect, surface_side(scratch), &piece);) {
        size_t mark = scratch->used;
        Bitmap pixels = surface_take(scratch, piece);
        if (pixels.pixels)
            fill_anew(group, piece, &pixels);
        for (int y = 0; pixels.pixels && y < piece.height; y++)
            put_row(group, canvas, piece.x + shift.x, piece.y + y + shift.y, bitmap_at(&pixels, 0, y),
                    piece.width);
        arena_rewind(scratch, mark);
    }
}

static void paint_shifted(const Group *group, const Canvas *canvas, Point shift) {
    bool only_covers = !group->style->blend_mode && group->style->opacity == 255;
    for (Rect piece = {0};
         surface_next_piece(rect_moved(canvas->clip, -shift.x, -shift.y), LAYER_TILE_SIDE, &piece);) {
        const Tile *tile = find_tile(group, piece);
        if (!tile)
            paint_anew(group, canvas, piece, shift);
        for (int y = piece.y; tile && tile->kind != TILE_CLEAR && y < rect_bottom(piece); y++) {
            const uint32_t *kept = tile_pixel(tile, piece.x, y);
            uint32_t *out = canvas_pixel(canvas, piece.x + shift.x, y + shift.y);
            if (tile->kind == TILE_OPAQUE && only_covers)
                memcpy(out, kept, (size_t)piece.width * sizeof *kept);
            else if (tile->kind == TILE_OPAQUE && !group->style->blend_mode)
                pixels_crossfade(out, out, kept, pixels_share_of(group->style->opacity), piece.width);
            else
                put_row(group, canvas, piece.x + shift.x, y + shift.y, kept, piece.width);
        }
    }
}

/* `pixels` show `rect`. */
static uint32_t sample(const Bitmap *pixels, Rect rect, const Homography *inward, int x, int y) {
    Place place = {x + 0.5, y + 0.5};
    if (!homography_place(inward, &place))
        return 0;
    double across = floor(place.x * 256) - 128 - 256.0 * rect.x,
           down = floor(place.y * 256) - 128 - 256.0 * rect.y;
    if (across < 0 || down < 0 || across >= 256.0 * (rect.width - 1) || down >= 256.0 * (rect.height - 1))
        return 0;
    return pixel_between(bitmap_at(pixels, (int)across >> 8, (int)down >> 8), pixels->stride,
                         (unsigned)across & 255, (unsigned)down & 255);
}

/* Without perspective, and small enough for sample_flat_row's numbers. */
static bool is_flat(const Homography *homography) {
    double sum = 0;
    for (int i = 0; i < 6; i++)
        sum += fabs(homography->at[i / 3][i % 3]) * (i % 3 == 2 ? 1 : LIMIT_PAGE_PIXELS);
    return homography->at[2][0] == 0 && homography->at[2][1] == 0 && fabs(homography->at[2][2] - 1) < 1e-9 &&
           sum < 1e9;
}

/* In whole numbers, so that a pixel is the same wherever its row starts. */
static void sample_flat_row(uint32_t *row, const Bitmap *pixels, Rect shown, const Homography *inward,
                            Rect run) {
    enum { FRACTION = 28 };
    const double one = 1 << FRACTION;
    int64_t steps[2], places[2];
    for (int axis = 0; axis < 2; axis++) {
        const double *line = inward->at[axis];
        steps[axis] = llround(line[0] * one);
        places[axis] =
            steps[axis] * run.x + llround((line[0] / 2 + line[1] * (run.y + 0.5) + line[2] - 0.5) * one);
        places[axis] -= (int64_t)(axis ? shown.y : shown.x) * (1 << FRACTION);
    }
    for (int i = 0; i < run.width; i++, places[0] += steps[0], places[1] += steps[1]) {
        uint64_t across = (uint64_t)places[0] >> (FRACTION - 8), down = (uint64_t)places[1] >> (FRACTION - 8);
        bool is_inside = across >> 8 < (uint64_t)shown.width - 1 && down >> 8 < (uint64_t)shown.height - 1;
        row[i] = is_inside ? pixel_between(bitmap_at(pixels, (int)(across >> 8), (int)(down >> 8)),
                                           pixels->stride, across & 255, down & 255)
                           : 0;
    }
}

/* It is halved until what it is made from fits a surface. */
static void paint_transformed(const Group *group, const Canvas *canvas, const Homography *inward, Rect rect) {
    Arena *scratch = group->painter.scratch;
    int side = surface_side(scratch);
    Rect needed = rect_grown(homography_bounds(inward, rect), 2);
    if ((int64_t)needed.width * needed.height > 2 * side * side || rect.width > RUN) {
        bool is_wide = rect.width > rect.height;
        Rect half = {rect.x, rect.y, is_wide ? rect.width / 2 : rect.width,
                     is_wide ? rect.height : rect.height / 2};
        if (rect_is_empty(half))
            return;
        paint_transformed(group, canvas, inward, half);
        paint_transformed(group, canvas, inward,
                          rect_from_edges(is_wide ? rect_right(half) : rect.x,
                                          is_wide ? rect.y : rect_bottom(half), rect_right(rect),
                                          rect_bottom(rect)));
        return;
    }
    size_t mark = scratch->used;
    Bitmap pixels = surface_take(scratch, needed);
    if (pixels.pixels)
        fill_from_layer(group, needed, &pixels);
    for (int y = rect.y; pixels.pixels && y < rect_bottom(rect); y++) {
        uint32_t row[RUN];
        if (is_flat(inward))
            sample_flat_row(row, &pixels, needed, inward, (Rect){rect.x, y, rect.width, 1});
        else
            for (int i = 0; i < rect.width; i++)
                row[i] = sample(&pixels, needed, inward, rect.x + i, y);
        put_row(group, canvas, rect.x, y, row, rect.width);
    }
    arena_rewind(scratch, mark);
}

void effect_paint(const Painter *painter, const Canvas *canvas, EffectId id, RunPainter paint_run) {
    const Effect *effect = display_effect(painter->list, id);
    Group group = group_of(painter, canvas, effect->box, paint_run);
    group.painter.effect = id;
    group.painter.end = painter->end < effect->end ? painter->end : 0;
    group.may_be_kept =
        (painter->is_scrolling || painter->is_moving) && !effect->has_motion && !group.painter.end;
    const Plane *plane = plane_at(&painter->list->planes, plane_of_box(painter->list->layout, group.box));
    const PlaneTransform *transform = plane->box == effect->box ? plane->transform : NULL;
    /* What is inside a layer needs none of its own. */
    group.painter.is_moving &= !group.may_be_kept;
    if (!group.style->opacity || rect_is_empty(canvas->clip))
        return;
    if (!transform)
        paint_shifted(&group, canvas, (Point){0});
    else if (transform->is_shift)
        paint_shifted(&group, canvas,
                      (Point){(int)transform->outward.at[0][2], (int)transform->outward.at[1][2]});
    else
        paint_transformed(&group, canvas, &transform->inward, canvas->clip);
}

static void paint_frosted(const Group *group, const Canvas *canvas, const Frost *frost, Rect part) {
    Arena *scratch = group->painter.scratch;
    Rounded shape = shape_of_box(group->painter.list->layout, group->box, EDGE_BORDER);
    Filtering filtering = filtering_of(group, (PixelSource){frost_fill, frost}, group->style->filter);
    for (Rect piece = {0}; surface_next_piece(part, surface_side(scratch), &piece);) {
        size_t mark = scratch->used;
        Bitmap pixels = surface_take(scratch, piece);
        if (!pixels.pixels)
            return;
        filters_fill(&filtering, piece, &pixels);
        apply_shapes(group, piece, &pixels);
        bool is_cut = !rounded_covers(&shape, piece);
        for (int y = 0; y < piece.height; y++) {
            uint32_t *row = bitmap_at(&pixels, 0, y);
            if (is_cut)
                canvas_cut_to_shape(row, piece.width, &shape, piece.x, piece.y + y);
            pixels_blend_faded(canvas_pixel(canvas, piece.x, piece.y + y), row, group->style->opacity,
                               piece.width);
        }
        arena_rewind(scratch, mark);
    }
}

/* What is behind it is painted again, since the canvas may hold only a part of that. */
void effect_paint_backdrop_filter(const Painter *painter, const Canvas *canvas, const Item *item,
                                  RunPainter paint_run) {
    Group group = group_of(painter, canvas, item->box, paint_run);
    group.painter.end = (uint32_t)(item - display_item(painter->list, 0));
    /* Each backdrop filter under it is painted again too, so those count for more. */
    group.painter.depth += LIMIT_EFFECT_DEPTH / 2 - 1;
    if (!group.painter.end || !group.style->opacity)
        return;
    Frost frost = frost_over(
        &group.painter, item,
        filtering_of(&group, (PixelSource){fill_with_items, &group}, group.style->backdrop_filter));
    for (Rect part = {0}; surface_next_piece(canvas->clip, frost_part_side(&frost), &part);) {
        size_t mark = painter->scratch->used;
        if (frost_prepare(&frost, part))
            paint_frosted(&group, canvas, &frost, part);
        arena_rewind(painter->scratch, mark);
    }
}
