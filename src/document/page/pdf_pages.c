#include "document/page/pdf_pages.h"

#include "document/formats/pdf_markup.h"

#include <math.h>

void pdf_pages_add(PdfPages *pages, const Markup *markup, Arena *memory) {
    int page_count = markup->tiled_pages;
    if (!pages->documents)
        pages->documents = ARENA_TAKE(memory, ShownPdf, 1 + LIMIT_FRAMES);
    ShownPdf shown = {markup->tiled, page_count, ARENA_TAKE(memory, PageWant, (size_t)page_count)};
    Slice path = arena_copy(memory, (Slice){markup->tiled.path, strlen(markup->tiled.path) + 1});
    shown.file.path = path.data;
    /* The page is not written again for its links or its words. */
    shown.file.asker = NULL;
    if (pages->documents && shown.wants && path.length && pages->count <= LIMIT_FRAMES)
        pages->documents[pages->count++] = shown;
}

PictureId pdf_pages_find(const PdfPages *pages, Slice base, Slice url) {
    int number;
    if (!pages->count || !slice_starts_with(url, PDF_PAGE_PREFIX) ||
        !slice_to_integer(slice_skip(url, strlen(PDF_PAGE_PREFIX)), 0, INT32_MAX, &number))
        return 0;
    for (size_t i = 0; i < pages->count; i++)
        if (slice_equal(base, slice_of(pages->documents[i].file.path)))
            return number >= 1 && number <= pages->documents[i].page_count ? pdf_page_id(i, number) : 0;
    return 0;
}

static PdfAnswer recall(const PdfPages *pages, PictureId id, PdfTopic topic) {
    return pdfs_recall(pages->pdfs, &pdf_page_document(pages, id)->file, topic, pdf_page_number(id));
}

bool pdf_pages_has_failed(const PdfPages *pages, PictureId id) {
    return recall(pages, id, PDF_PIXELS).fault;
}

static bool is_linked(const PdfPages *pages, PictureId id) {
    for (size_t i = 0; i < MOST_LINKED_PAGES; i++)
        if (pages->linked[i] == id)
            return true;
    return false;
}

bool pdf_pages_link(PdfPages *pages, PictureId id) {
    if (is_linked(pages, id))
        return false;
    pages->linked[pages->linked_count++ % MOST_LINKED_PAGES] = id;
    return true;
}

Slice pdf_pages_links(const PdfPages *pages, PictureId id) {
    return is_linked(pages, id) ? recall(pages, id, PDF_LINKS).text : SLICE("");
}

Slice pdf_pages_words(const PdfPages *pages, PictureId id) {
    return pdfs_ask(pages->pdfs, &pdf_page_document(pages, id)->file, PDF_WORDS, pdf_page_number(id),
                    SLICE(""))
        .text;
}

TileSet pdf_pages_tile_set(const PdfPages *pages, uint64_t file_key, int number, Size shown) {
    double sharpness = tiles_sharpness(pages->pdfs->tiles, pages->viewport);
    return pdf_tile_set(
        file_key, number,
        (Size){(int)fmax(1, shown.width * sharpness), (int)fmax(1, shown.height * sharpness)});
}

static void add_want(PdfPages *pages, PictureId id, Size shown, Rect part) {
    PageWant *want = pdf_page_want(pages, id);
    bool is_new = rect_is_empty(want->part);
    pages->want_count += is_new;
    if (is_new || want->shown.width != shown.width || (want->is_ahead && !pages->asks_ahead))
        *want = (PageWant){shown, part, pages->asks_ahead};
    else if (want->is_ahead == pages->asks_ahead)
        want->part = rect_union(want->part, part);
}

Tiles pdf_pages_tiles(PdfPages *pages, PictureId id, Size shown, Rect part) {
    Tiles tiles = {
        .cache = pages->pdfs->tiles,
        .own = pdf_pages_tile_set(pages, pdf_page_document(pages, id)->file.key, pdf_page_number(id), shown)};
    Rect lacking = tiles_lacking(tiles.cache, tiles.own, tiles_under(tiles.own, shown, part));
    tiles.is_complete = rect_is_empty(lacking);
    if (tiles.is_complete)
        return tiles;
    tiles_add_stand_ins(&tiles, &pages->pdfs->drawn);
    if (!pdf_pages_has_failed(pages, id))
        add_want(pages, id, shown, tiles_place(tiles.own, shown, lacking));
    return tiles;
}

PictureId pdf_pages_next_want(const PdfPages *pages, PictureId id) {
    size_t document = id ? (size_t)(pdf_page_document(pages, id) - pages->documents) : 0;
    for (int number = pdf_page_number(id) + 1; pages->want_count && document < pages->count;
         document++, number = 1)
        for (const ShownPdf *shown = &pages->documents[document]; number <= shown->page_count; number++)
            if (!rect_is_empty(shown->wants[number - 1].part))
                return pdf_page_id(document, number);
    return 0;
}

void pdf_pages_reduce_want(PdfPages *pages, PictureId id, Rect rest) {
    pdf_page_want(pages, id)->part = rest;
    pages->want_count -= rect_is_empty(rest);
}
