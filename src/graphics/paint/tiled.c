#include "graphics/paint/tiled.h"

static void paint_set(const Canvas *canvas, Cache *cache, TileSet set, Rect rect) {
    Size shown = {rect.width, rect.height};
    Rect part = tiles_under(set, shown, rect_moved(canvas->clip, -rect.x, -rect.y));
    for (int y = part.y; y < rect_bottom(part); y += TILE_SIDE) {
        for (int x = part.x; x < rect_right(part); x += TILE_SIDE) {
            Picture tile = {.bitmap = tiles_find(cache, set, (Point){x, y}), .is_opaque = true};
            Rect place = tiles_place(set, shown, (Rect){x, y, tile.bitmap.width, tile.bitmap.height});
            canvas_draw_picture(canvas, &tile, rect_moved(place, rect.x, rect.y), NULL);
        }
    }
}

void tiled_paint(const Painter *painter, const Canvas *canvas, PictureId id, Rect rect) {
    if (!rect_overlaps(rect, canvas->clip))
        return;
    Tiles tiles = painter->tiles(painter->list->layout->measurer->picture_context, id,
                                 (Size){rect.width, rect.height}, rect_moved(canvas->clip, -rect.x, -rect.y));
    if (painter->only_asks)
        return;
    if (!tiles.is_complete)
        canvas_fill(canvas, rect, COLOR_WHITE);
    for (size_t i = 0; i < tiles.stand_in_count; i++)
        paint_set(canvas, tiles.cache, tiles.stand_ins[i], rect);
    paint_set(canvas, tiles.cache, tiles.own, rect);
}
