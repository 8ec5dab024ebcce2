/* Walks the display list. An item under a rounded clip, and a run of items that is only translucent, are
 * painted straight onto the canvas, and then the pixels from before are mixed back in. That needs no surface.
 */
#include "graphics/paint/painter.h"

#include "engine/layout/shapes.h"
#include "graphics/paint/backdrop.h"
#include "graphics/paint/cover.h"
#include "graphics/paint/effects.h"
#include "graphics/paint/items.h"
#include "graphics/paint/pixels.h"

typedef void (*ItemPainter)(const Painter *painter, const Canvas *canvas, const Item *item);

typedef struct {
    const Painter *painter;
    ItemPainter paint;
    const Item *item;
    Point offset;
    EffectId effect; /* if not 0, all of that is painted, and not the item */
} Stroke;

static void paint_run(const Painter *painter, const Canvas *canvas);

static void paint_in_plane(const Stroke *stroke, const Canvas *canvas) {
    Painter painter = *stroke->painter;
    Canvas moved = canvas_shifted(canvas, (Point){-stroke->offset.x, -stroke->offset.y});
    painter.scroll = (Point){painter.scroll.x - stroke->offset.x, painter.scroll.y - stroke->offset.y};
    if (stroke->effect)
        effect_paint(stroke->painter, &moved, stroke->effect, paint_run);
    else if (stroke->item->kind != ITEM_BACKDROP_FILTER)
        stroke->paint(&painter, &moved, stroke->item);
    else if (!painter.only_asks && painter.depth < LIMIT_EFFECT_DEPTH)
        effect_paint_backdrop_filter(stroke->painter, &moved, stroke->item, paint_run);
}

static void save_pixels(const Canvas *canvas, uint32_t *saved) {
    for (int y = 0; y < canvas->clip.height; y++)
        memcpy(saved + y * canvas->clip.width, canvas_pixel(canvas, canvas->clip.x, canvas->clip.y + y),
               (size_t)canvas->clip.width * sizeof *saved);
}

/* The canvas is halved until each part is either clear of the corners or small enough to save. */
static void paint_rounded(const Stroke *stroke, const Canvas *canvas, const Rounded *shapes, size_t count) {
    enum { TILE = 2048 };
    Rect rect = canvas->clip;
    bool is_clear = true;
    for (size_t i = 0; i < count; i++)
        is_clear &= rounded_covers(&shapes[i], rect);
    if (is_clear) {
        paint_in_plane(stroke, canvas);
    } else if ((int64_t)rect.width * rect.height > TILE) {
        Rect half = rect.width > rect.height ? (Rect){rect.x, rect.y, rect.width / 2, rect.height}
                                             : (Rect){rect.x, rect.y, rect.width, rect.height / 2};
        Canvas first = canvas_clipped(canvas, half),
               second = canvas_clipped(
                   canvas,
                   rect.width > rect.height
                       ? rect_from_edges(rect_right(half), rect.y, rect_right(rect), rect_bottom(rect))
                       : rect_from_edges(rect.x, rect_bottom(half), rect_right(rect), rect_bottom(rect)));
        paint_rounded(stroke, &first, shapes, count);
        paint_rounded(stroke, &second, shapes, count);
    } else {
        uint32_t saved[TILE];
        uint8_t kept[TILE], inside[TILE];
        save_pixels(canvas, saved);
        paint_in_plane(stroke, canvas);
        for (int y = 0; y < rect.height; y++) {
            rounded_cover_run(&shapes[0], rect.x, rect.y + y, rect.width, kept);
            for (size_t i = 1; i < count; i++) {
                rounded_cover_run(&shapes[i], rect.x, rect.y + y, rect.width, inside);
                for (int x = 0; x < rect.width; x++)
                    kept[x] = (uint8_t)((kept[x] * inside[x] + 127) / 255);
            }
            pixels_restore(canvas_pixel(canvas, rect.x, rect.y + y), saved + y * rect.width, kept,
                           rect.width);
        }
    }
}

static void paint_through_corners(const Stroke *stroke, const Canvas *canvas, PlaneId id) {
    const DisplayList *list = stroke->painter->list;
    Rounded shapes[LIMIT_EFFECT_DEPTH];
    size_t count = 0;
    for (const Plane *plane = plane_at(&list->planes, id); plane->is_rounded && count < COUNT_OF(shapes);
         plane = plane_at(&list->planes, plane->parent)) {
        if (!plane->has_corners)
            continue;
        Point offset = display_plane_view(list, plane->parent, stroke->painter->scroll).offset;
        shapes[count] = shape_of_box(list->layout, layout_box(list->layout, plane->box), EDGE_PADDING);
        shapes[count].rect = rect_moved(shapes[count].rect, offset.x, offset.y);
        count++;
    }
    paint_rounded(stroke, canvas, shapes, count);
}

static void paint_one(const Painter *painter, ItemPainter paint, const Canvas *canvas,
                      const ItemCursor *cursor, const Item *item) {
    Canvas part = canvas_clipped(canvas, cursor->clip);
    /* A transform that there was no depth left for. */
    if (cursor->view.transformed == cursor->transformed)
        paint_through_corners(&(Stroke){painter, paint, item, cursor->view.offset, 0}, &part, item->plane);
}

/* Unless it is transformed, its items have met the clips around it by themselves. */
static void paint_on_surface(const Painter *painter, const Canvas *canvas, EffectId id) {
    const DisplayList *list = painter->list;
    BoxId box = display_effect(list, id)->box;
    PlaneId own = plane_of_box(list->layout, layout_box(list->layout, box));
    const Plane *plane = plane_at(&list->planes, own);
    Stroke stroke = {
        .painter = painter, .offset = display_plane_view(list, own, painter->scroll).offset, .effect = id};
    paint_through_corners(&stroke, canvas, plane->transform && plane->box == box ? plane->parent : 0);
}

/* The next item of the cursor's band that comes before the item `end`, or NULL. */
static const Item *next_in_run(ItemCursor *cursor, uint32_t end) {
    ItemCursor ahead = *cursor;
    const Item *item = item_cursor_next(&ahead);
    if (!item || ahead.band != cursor->band || item >= display_item(cursor->list, end))
        return NULL;
    *cursor = ahead;
    return item;
}

static void paint_next(const Painter *painter, const Canvas *canvas, ItemCursor *cursor, const Item *item,
                       EffectId done, int depth);

/* `cursor` stands on the effect's first item in its band, and is left on the last. */
static void paint_veiled(const Painter *painter, const Canvas *canvas, ItemCursor *cursor, const Item *first,
                         EffectId id, int depth) {
    enum { STRIP = 16384 };
    _Static_assert((int)STRIP >= LIMIT_SCREEN_SIDE, "a strip holds at least a row");
    const Effect *effect = display_effect(painter->list, id);
    ItemCursor start = *cursor;
    Rect rect = cursor->clip;
    while (next_in_run(cursor, effect->end))
        rect = rect_union(rect, cursor->clip);
    rect = rect_intersection(rect, canvas->clip);
    if (effect->needs_surface) {
        Canvas part = canvas_clipped(canvas, rect);
        paint_on_surface(painter, &part, id);
        return;
    }
    uint8_t alpha = box_style(painter->list->layout, layout_box(painter->list->layout, effect->box))->opacity;
    for (int y = rect.y; y < rect_bottom(rect) && alpha; y += STRIP / rect.width) {
        uint32_t saved[STRIP];
        Canvas strip = canvas_clipped(
            canvas, (Rect){rect.x, y, rect.width, int_min(STRIP / rect.width, rect_bottom(rect) - y)});
        ItemCursor run = start;
        save_pixels(&strip, saved);
        for (const Item *item = first; item; item = next_in_run(&run, effect->end))
            paint_next(painter, &strip, &run, item, id, depth + 1);
        for (int row = 0; row < strip.clip.height; row++)
            pixels_fade(canvas_pixel(canvas, rect.x, y + row), saved + row * rect.width, alpha, rect.width);
    }
}

/* Some were made only in case something inside them should blend. */
static bool does_something(const DisplayList *list, const Effect *effect) {
    return effect->needs_surface ||
           box_style(list->layout, layout_box(list->layout, effect->box))->opacity < 255;
}

/* Paints the item, or the whole run of the outermost effect over it that lies inside the effect `done`. */
static void paint_next(const Painter *painter, const Canvas *canvas, ItemCursor *cursor, const Item *item,
                       EffectId done, int depth) {
    EffectId effect = done;
    for (EffectId id = item->effect; id != done; id = display_effect(painter->list, id)->parent)
        if (does_something(painter->list, display_effect(painter->list, id)))
            effect = id;
    if (painter->end && item >= display_item(painter->list, painter->end))
        return;
    if (effect != done && depth + painter->depth < 2 * LIMIT_EFFECT_DEPTH)
        paint_veiled(painter, canvas, cursor, item, effect, depth);
    else if (item->kind < ITEM_LINK && rect_overlaps(cursor->clip, canvas->clip))
        paint_one(painter, item_paint, canvas, cursor, item);
}

/* A link is marked over all else, but inside its own transform. */
static void mark_links(const Painter *painter, const Canvas *canvas) {
    const DisplayList *list = painter->list;
    ItemCursor cursor = painter->effect
                            ? display_effect_cursor(list, painter->effect, canvas->clip, painter->scroll)
                            : display_list_cursor(list, canvas->clip, painter->scroll);
    BoxId transformed = cursor.transformed ? plane_at(&list->planes, cursor.transformed)->box : 0;
    if (painter->effect && transformed != display_effect(list, painter->effect)->box)
        return;
    for (const Item *item; (item = item_cursor_next(&cursor));)
        if (item->kind == ITEM_LINK && (item->detail == painter->pressed || item->detail == painter->focused))
            paint_one(painter, item_mark_link, canvas, &cursor, item);
}

static void paint_run(const Painter *painter, const Canvas *canvas) {
    const DisplayList *list = painter->list;
    const Item *end = painter->end ? display_item(list, painter->end) : NULL;
    const Item *cover = painter->effect ? NULL : cover_find_last(list, end, canvas->clip, painter->scroll);
    uint32_t backdrop_end = backdrop_find_end(painter, canvas);
    if (backdrop_end && (!cover || cover < display_item(list, backdrop_end))) {
        backdrop_paint(painter, canvas, backdrop_end, paint_run);
        cover = display_item(list, backdrop_end);
    }
    if (!cover && !painter->effect && !painter->is_transparent)
        canvas_fill(canvas, canvas->clip, COLOR_WHITE);
    ItemCursor cursor = painter->effect
                            ? display_effect_cursor(list, painter->effect, canvas->clip, painter->scroll)
                            : display_cursor_between(list, cover, end, canvas->clip, painter->scroll);
    for (const Item *item; (item = item_cursor_next(&cursor));)
        paint_next(painter, canvas, &cursor, item, painter->effect, 0);
    if (!painter->end && (painter->pressed || painter->focused))
        mark_links(painter, canvas);
}

void painter_paint(const Painter *painter, const Canvas *canvas) {
    /* To run out of it makes for smaller pieces, and is nothing to report. */
    Arena scratch = *painter->list->layout->scratch;
    Painter own = *painter;
    scratch.ledger = &(Ledger){0};
    own.scratch = &scratch;
    paint_run(&own, canvas);
}

void painter_ask_for_pictures(const Painter *painter, Rect region) {
    Painter asker = *painter;
    asker.only_asks = true;
    const Item *cover = painter->list->has_backdrop_filter
                            ? NULL
                            : cover_find_last(painter->list, NULL, region, painter->scroll);
    ItemCursor cursor = display_cursor_between(painter->list, cover, NULL, region, painter->scroll);
    for (const Item *item; (item = item_cursor_next(&cursor));)
        paint_in_plane(
            &(Stroke){&asker, item_ask_for_pictures, item, cursor.view.offset, 0},
            &(Canvas){.clip = cursor.view.transformed
                                  ? rect_moved(item->bounds, cursor.view.offset.x, cursor.view.offset.y)
                                  : cursor.clip});
}
