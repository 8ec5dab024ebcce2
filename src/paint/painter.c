/* Walks the display list. An item under a rounded clip, and a run of items under a veil, are painted straight
 * onto the canvas, and then the pixels from before are mixed back in. That needs no surface of their own. */
#include "paint/painter.h"

#include "layout/shapes.h"
#include "paint/cover.h"
#include "paint/items.h"
#include "paint/pixels.h"

typedef void (*ItemPainter)(const Painter *painter, const Canvas *canvas, const Item *item);

typedef struct {
    const Painter *painter;
    ItemPainter paint;
    const Item *item;
    Point offset;
} Stroke;

static void paint_in_plane(const Stroke *stroke, const Canvas *canvas) {
    Painter painter = *stroke->painter;
    Canvas moved = *canvas;
    painter.scroll = (Point){painter.scroll.x - stroke->offset.x, painter.scroll.y - stroke->offset.y};
    moved.origin = (Point){moved.origin.x - stroke->offset.x, moved.origin.y - stroke->offset.y};
    moved.clip = rect_moved(moved.clip, -stroke->offset.x, -stroke->offset.y);
    stroke->paint(&painter, &moved, stroke->item);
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
        uint8_t kept[TILE];
        save_pixels(canvas, saved);
        paint_in_plane(stroke, canvas);
        for (int y = 0; y < rect.height; y++) {
            for (int x = 0; x < rect.width; x++) {
                float coverage = 255;
                for (size_t i = 0; i < count; i++)
                    coverage *= rounded_coverage(&shapes[i], rect.x + x, rect.y + y);
                kept[x] = (uint8_t)(coverage + 0.5f);
            }
            pixels_restore(canvas_pixel(canvas, rect.x, rect.y + y), saved + y * rect.width, kept,
                           rect.width);
        }
    }
}

static void paint_one(const Painter *painter, ItemPainter paint, const Canvas *canvas,
                      const ItemCursor *cursor, const Item *item) {
    const DisplayList *list = painter->list;
    Stroke stroke = {painter, paint, item, cursor->view.offset};
    Canvas part = canvas_clipped(canvas, cursor->clip);
    Rounded shapes[LIMIT_EFFECT_DEPTH];
    size_t count = 0;
    for (const Plane *plane = plane_at(&list->planes, item->plane);
         plane->is_rounded && count < COUNT_OF(shapes); plane = plane_at(&list->planes, plane->parent)) {
        if (!plane->has_corners)
            continue;
        Point offset = display_plane_view(list, plane->parent, painter->scroll).offset;
        shapes[count] = shape_of_box(list->layout, layout_box(list->layout, plane->box), EDGE_PADDING);
        shapes[count].rect = rect_moved(shapes[count].rect, offset.x, offset.y);
        count++;
    }
    paint_rounded(&stroke, &part, shapes, count);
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
                       VeilId done, int depth);

/* `cursor` stands on the veil's first item in its band, and is left on the last. */
static void paint_veiled(const Painter *painter, const Canvas *canvas, ItemCursor *cursor, const Item *first,
                         VeilId id, int depth) {
    enum { STRIP = 16384 };
    _Static_assert((int)STRIP >= LIMIT_SCREEN_SIDE, "a strip holds at least a row");
    const Veil *veil = display_veil(painter->list, id);
    ItemCursor start = *cursor;
    Rect rect = cursor->clip;
    while (next_in_run(cursor, veil->end))
        rect = rect_union(rect, cursor->clip);
    rect = rect_intersection(rect, canvas->clip);
    for (int y = rect.y; y < rect_bottom(rect) && veil->alpha; y += STRIP / rect.width) {
        uint32_t saved[STRIP];
        Canvas strip = canvas_clipped(
            canvas, (Rect){rect.x, y, rect.width, int_min(STRIP / rect.width, rect_bottom(rect) - y)});
        ItemCursor run = start;
        save_pixels(&strip, saved);
        for (const Item *item = first; item; item = next_in_run(&run, veil->end))
            paint_next(painter, &strip, &run, item, id, depth + 1);
        for (int row = 0; row < strip.clip.height; row++)
            pixels_fade(canvas_pixel(canvas, rect.x, y + row), saved + row * rect.width, veil->alpha,
                        rect.width);
    }
}

/* Paints the item, or the whole run of the outermost veil over it that lies inside the veil `done`. */
static void paint_next(const Painter *painter, const Canvas *canvas, ItemCursor *cursor, const Item *item,
                       VeilId done, int depth) {
    VeilId veil = item->veil;
    while (veil != done && display_veil(painter->list, veil)->parent != done)
        veil = display_veil(painter->list, veil)->parent;
    if (veil != done && depth < LIMIT_EFFECT_DEPTH)
        paint_veiled(painter, canvas, cursor, item, veil, depth);
    else if (item->kind < ITEM_LINK && rect_overlaps(cursor->clip, canvas->clip))
        paint_one(painter, item_paint, canvas, cursor, item);
}

void painter_paint(const Painter *painter, const Canvas *canvas) {
    const Item *cover = cover_find_last(painter->list, canvas->clip, painter->scroll);
    if (!cover)
        canvas_fill(canvas, canvas->clip, COLOR_WHITE);
    ItemCursor start = display_list_cursor(painter->list, canvas->clip, painter->scroll), cursor = start;
    for (const Item *item; (item = item_cursor_next(&cursor));)
        if (!cover || item >= cover)
            paint_next(painter, canvas, &cursor, item, 0, 0);
    for (const Item *item; (painter->pressed || painter->focused) && (item = item_cursor_next(&start));)
        if (item->kind == ITEM_LINK && (item->detail == painter->pressed || item->detail == painter->focused))
            paint_one(painter, item_mark_link, canvas, &start, item);
}

void painter_ask_for_pictures(const Painter *painter, Rect region) {
    Painter asker = *painter;
    asker.only_asks = true;
    const Item *cover = cover_find_last(painter->list, region, painter->scroll);
    ItemCursor cursor = display_list_cursor(painter->list, region, painter->scroll);
    for (const Item *item; (item = item_cursor_next(&cursor));)
        if (!cover || item >= cover)
            paint_in_plane(&(Stroke){&asker, item_ask_for_pictures, item, cursor.view.offset},
                           &(Canvas){.clip = cursor.clip});
}
