#include "graphics/paint/backdrop.h"

#include "engine/layout/shapes.h"
#include "graphics/paint/cover.h"
#include "graphics/paint/layers.h"
#include "graphics/paint/stillness.h"

enum { MOST_ITEMS = 32 };

static Rect viewport_of(const Painter *painter) {
    Size size = painter->list->layout->viewport;
    return (Rect){painter->scroll.x, painter->scroll.y, size.width, size.height};
}

/* A background that scrolls looks the same if it has no picture that does, and none of its edges shows. */
static bool looks_still(const Painter *painter, const Item *item) {
    const Layout *layout = painter->list->layout;
    const Box *box = layout_box(layout, item->box);
    const Style *style = box_style(layout, box);
    if (item->plane || item->effect || (item->kind != ITEM_CANVAS && item->kind != ITEM_BOX) || item->detail)
        return false;
    Slice attachments =
        item->has_fixed_picture ? names_text(&layout->tree->names, style->background.attachments) : SLICE("");
    for (size_t i = 0; i < attachments.length; i++)
        if (attachments.data[i] != ATTACHMENT_FIXED)
            return false;
    if ((style->background.images && !item->has_fixed_picture) || style->background.clips)
        return false;
    if (item->kind == ITEM_CANVAS)
        return !box->parent || rect_equal(item->bounds, EVERYWHERE);
    Rounded inside = shape_of_box(layout, box, EDGE_PADDING);
    return !style->box_shadows && !style->widget && rounded_covers(&inside, viewport_of(painter));
}

static bool ends_its_effects(const DisplayList *list, uint32_t index) {
    for (EffectId id = display_item(list, index)->effect; id; id = display_effect(list, id)->parent)
        if (display_effect(list, id)->end > index + 1)
            return false;
    return true;
}

uint32_t backdrop_find_end(const Painter *painter, const Canvas *canvas) {
    const DisplayList *list = painter->list;
    if (!list->has_unscrolled || !painter->is_scrolling || !painter->layers || painter->is_transparent ||
        painter->effect || painter->only_asks || canvas->dithers)
        return 0;
    const Item *cover = cover_find_last(list, NULL, viewport_of(painter), painter->scroll);
    uint32_t first = cover ? (uint32_t)(cover - display_item(list, 0)) : 0, end = 0;
    bool has_picture = false;
    for (uint32_t i = first; i < list->items.count && i < first + MOST_ITEMS; i++) {
        const Item *item = display_item(list, i);
        bool is_painted = item->kind < ITEM_LINK;
        if (is_painted && (stillness_may_be_broken(list, item) ||
                           !(plane_at(&list->planes, item->plane)->is_fixed || looks_still(painter, item))))
            break;
        has_picture |= item->kind == ITEM_PICTURE ||
                       box_style(list->layout, layout_box(list->layout, item->box))->background.images;
        end = has_picture && ends_its_effects(list, i) ? i + 1 : end;
    }
    return painter->end && painter->end < end ? 0 : end;
}

typedef struct {
    Painter painter;
    const Canvas *canvas;
    RunPainter paint_run;
} Backdrop;

static void fill_tile(const void *context, Rect rect, const Bitmap *out) {
    const Backdrop *backdrop = context;
    Point scroll = backdrop->painter.scroll;
    Canvas canvas = canvas_over(*out, rect_moved(rect, scroll.x, scroll.y), backdrop->canvas->gamma);
    backdrop->paint_run(&backdrop->painter, &canvas);
}

void backdrop_paint(const Painter *painter, const Canvas *canvas, uint32_t end, RunPainter paint_run) {
    Backdrop backdrop = {*painter, canvas, paint_run};
    backdrop.painter.end = end;
    backdrop.painter.layers = NULL;
    Rect viewport = viewport_of(painter);
    LayerSource layer = {
        hash_pair('B', end), {fill_tile, &backdrop}, {0, 0, viewport.width, viewport.height}, true};
    for (Rect piece = {0};
         surface_next_piece(rect_moved(canvas->clip, -viewport.x, -viewport.y), LAYER_TILE_SIDE, &piece);) {
        Canvas part = canvas_clipped(canvas, rect_moved(piece, viewport.x, viewport.y));
        const Tile *tile = layers_find_tile(painter, &layer, piece);
        Bitmap out = canvas_bitmap(&part);
        if (tile && tile->kind == TILE_OPAQUE)
            tile_copy(tile, piece, &out);
        else
            paint_run(&backdrop.painter, &part);
    }
}
