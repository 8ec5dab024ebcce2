#include "shell/compositor/pdf_jobs.h"

#include "shell/compositor/awaited.h"
#include "shell/compositor/pdf_viewport.h"

#include <stdlib.h>

/* As many rows of the tiles under `part` as may be asked for at once. */
static Rect first_rows(const Cache *cache, TileSet set, Size shown, Rect part) {
    Rect rows = tiles_under(set, shown, part);
    int64_t most = tiles_most_pixels(cache) / int_max(1, rows.width) / TILE_SIDE * TILE_SIDE;
    rows.height = (int)time_earlier(rows.height, time_later(TILE_SIDE, most));
    return rows;
}

typedef enum { WANT_IS_THERE, WANT_IS_BEGUN, WANT_MUST_WAIT } WantState;

/* Deals with the first rows of what is wanted of the page. */
static WantState serve(View *view, PictureId id) {
    PdfPages *pages = &view->page->pictures.pdf;
    const PdfFile *file = &pdf_page_document(pages, id)->file;
    PageWant want = *pdf_page_want(pages, id);
    int number = pdf_page_number(id);
    if (jobs_find(pages->pdfs->jobs, pdf_drawing_key(file, number)))
        return WANT_MUST_WAIT;
    Rect part =
        want.is_ahead ? want.part : rect_intersection(want.part, pdf_viewport_of(view, id, want.shown));
    TileSet set = pdf_pages_tile_set(pages, file->key, number, want.shown);
    Rect rows = first_rows(pages->pdfs->tiles, set, want.shown, part),
         renewed = tiles_place(set, want.shown, rows);
    Rect lacking = pdf_pages_has_failed(pages, id) ? (Rect){0} : tiles_lacking(pages->pdfs->tiles, set, rows);
    bool is_there = rect_is_empty(lacking);
    if (!is_there && !pdfs_draw(pages->pdfs, want.is_ahead ? JOB_AHEAD : view_urgency(view), file, number,
                                set.whole, lacking))
        return WANT_MUST_WAIT;
    pdf_pages_reduce_want(
        pages, id, rect_intersection(part, (Rect){part.x, rect_bottom(renewed), part.width, part.height}));
    if (!want.is_ahead && is_there)
        view_note_part(view, id, renewed);
    else if (!want.is_ahead)
        awaited_add(view, (Awaited){pdf_drawing_key(file, number), id, .part = renewed});
    return is_there ? WANT_IS_THERE : WANT_IS_BEGUN;
}

/* Returns whether any was in the cache after all. */
static bool serve_wants(View *view, bool are_ahead) {
    const PdfPages *pages = &view->page->pictures.pdf;
    bool has_news = false;
    /* Under a pinch, the size that it lacks is gone in a moment. */
    if (view->page->setup.look.is_in_motion)
        return false;
    for (PictureId id = 0; (id = pdf_pages_next_want(pages, id));) {
        const PageWant *want = pdf_page_want(pages, id);
        while (want->is_ahead == are_ahead && !rect_is_empty(want->part) && serve(view, id) == WANT_IS_THERE)
            has_news = true;
    }
    return has_news;
}

bool pdf_jobs_start(View *view) {
    return serve_wants(view, false);
}

/* Once for each half of the reach, since a page is read from its start for any part of it. */
void pdf_jobs_look_ahead(View *view) {
    if (!view->page->pictures.pdf.count || !page_is_column(view->page))
        return;
    Point scroll = view->wanted.scroll, from = view->awaited.looked_from;
    bool has_looked = view->awaited.has_looked_ahead;
    if (!has_looked || abs(scroll.y - from.y) + abs(scroll.x - from.x) > pdf_viewport_reach(view) / 2) {
        pdf_viewport_look_ahead(view, has_looked && scroll.y < from.y ? -1 : 1);
        view->awaited.has_looked_ahead = true;
        view->awaited.looked_from = scroll;
    }
    serve_wants(view, true);
}
