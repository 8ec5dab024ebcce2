#include "shell/compositor/pdf_viewport.h"

#include "graphics/paint/backgrounds.h"
#include "graphics/paint/painter.h"

static Point corner_of(const ItemCursor *cursor, const Item *item) {
    Rect rect = area_snapped(box_content_area(layout_box(cursor->list->layout, item->box)));
    return (Point){rect.x + cursor->view.offset.x, rect.y + cursor->view.offset.y};
}

static PictureId pdf_page_of(const View *view, const Item *item) {
    PictureId id =
        item->kind == ITEM_PICTURE ? layout_box(&view->page->layout, item->box)->metrics->picture.id : 0;
    return is_pdf_page(id) ? id : 0;
}

Rect pdf_viewport_of(const View *view, PictureId id, Size shown) {
    Rect seen = {0};
    ItemCursor cursor = view_items(view);
    for (const Item *item; !view->all->is_blank && (item = item_cursor_next(&cursor));) {
        if (pdf_page_of(view, item) != id)
            continue;
        if (cursor.view.transformed)
            return (Rect){0, 0, shown.width, shown.height};
        Point corner = corner_of(&cursor, item);
        seen = rect_union(seen, rect_moved(cursor.clip, -corner.x, -corner.y));
    }
    return seen;
}

bool pdf_viewport_link(View *view) {
    PdfPages *pages = &view->page->pictures.pdf;
    bool needs_layout = false;
    PictureId seen[MOST_LINKED_PAGES], last = 0;
    size_t count = 0;
    ItemCursor cursor = view_items(view);
    for (const Item *item; count < COUNT_OF(seen) && (item = item_cursor_next(&cursor));) {
        PictureId id = pdf_page_of(view, item);
        if (id > last)
            last = seen[count++] = id;
    }
    for (size_t i = 0; i < count; i++) {
        PdfAnswer links = pdfs_ask(pages->pdfs, &pdf_page_document(pages, seen[i])->file, PDF_LINKS,
                                   pdf_page_number(seen[i]), SLICE(""));
        needs_layout |= links.text.length && pdf_pages_link(pages, seen[i]);
    }
    return needs_layout;
}

int pdf_viewport_reach(const View *view) {
    const Page *page = view->page;
    const Cache *cache = page->engine->pdfs.tiles;
    double sharpness = tiles_sharpness(cache, page->setup.viewport);
    double overhang = page->setup.look.scale > 0 ? 2 * TILE_SIDE : 0;
    double rows =
        (double)cache->size / sizeof(uint32_t) / (page->setup.viewport.width * sharpness + overhang);
    return int_clamp((int)((rows - 2 * TILE_SIDE) / sharpness) - page->setup.viewport.height, 0,
                     2 * page->setup.viewport.height);
}

void pdf_viewport_look_ahead(View *view, int direction) {
    PdfPages *pages = &view->page->pictures.pdf;
    Painter painter = view_painter(view);
    Rect seen = view_visible_rect(view);
    int reach = pdf_viewport_reach(view);
    pages->asks_ahead = true;
    /* This makes the tiles on screen the last to leave the cache. */
    painter_ask_for_pictures(&painter, seen);
    painter_ask_for_pictures(
        &painter, (Rect){seen.x, direction > 0 ? rect_bottom(seen) : seen.y - reach, seen.width, reach});
    pages->asks_ahead = false;
}
