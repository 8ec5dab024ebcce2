/* The pages of the PDFs that a page shows, by itself or in frames. Each is a picture, but has no record among
 * the page's files, since there may be thousands: its id holds its document and its number. */
#pragma once

#include "document/formats/format.h"

/* What painting has lacked of a page. */
typedef struct {
    Size shown;
    Rect part;     /* of that; empty if nothing */
    bool is_ahead; /* it is not on screen yet */
} PageWant;

typedef struct {
    PdfFile file;
    int page_count;
    PageWant *wants; /* one for each page */
} ShownPdf;

enum { MOST_LINKED_PAGES = 16 };

typedef struct {
    Pdfs *pdfs;
    Size viewport;
    ShownPdf *documents;
    size_t count;
    size_t want_count;
    bool asks_ahead; /* while this is set, what painting lacks is not on screen yet */
    /* Only these get their links, since a manual may have tens of thousands. */
    PictureId linked[MOST_LINKED_PAGES];
    size_t linked_count;
} PdfPages;

/* Takes from `memory`. */
void pdf_pages_add(PdfPages *pages, const Markup *markup, Arena *memory);

enum { PDF_PAGE_BIT = 1 << 30, PDF_DOCUMENT_SHIFT = 16 };
static inline bool is_pdf_page(PictureId id) {
    return id & PDF_PAGE_BIT;
}
static inline PictureId pdf_page_id(size_t document, int number) {
    return PDF_PAGE_BIT | (PictureId)document << PDF_DOCUMENT_SHIFT | (PictureId)number;
}
static inline int pdf_page_number(PictureId id) {
    return (int)(id & ((1u << PDF_DOCUMENT_SHIFT) - 1));
}
static inline ShownPdf *pdf_page_document(const PdfPages *pages, PictureId id) {
    return &pages->documents[(id - PDF_PAGE_BIT) >> PDF_DOCUMENT_SHIFT];
}

/* The page that a picture's address names, or 0. */
PictureId pdf_pages_find(const PdfPages *pages, Slice base, Slice url);
bool pdf_pages_has_failed(const PdfPages *pages, PictureId id);
/* These two hold until the next answer comes. */
Slice pdf_pages_links(const PdfPages *pages, PictureId id);
Slice pdf_pages_words(const PdfPages *pages, PictureId id);
/* Gives it its links from the next layout on. False if it has them already. */
bool pdf_pages_link(PdfPages *pages, PictureId id);

/* At the size that it is drawn at, when it is shown at `shown`. */
TileSet pdf_pages_tile_set(const PdfPages *pages, uint64_t file_key, int number, Size shown);
/* For painting `part` of it. Notes what is lacking. */
Tiles pdf_pages_tiles(PdfPages *pages, PictureId id, Size shown, Rect part);

static inline PageWant *pdf_page_want(const PdfPages *pages, PictureId id) {
    return &pdf_page_document(pages, id)->wants[pdf_page_number(id) - 1];
}
/* The first page after `id` that something is wanted of, or 0. It starts from 0. */
PictureId pdf_pages_next_want(const PdfPages *pages, PictureId id);
/* `rest` is what is still wanted of it. */
void pdf_pages_reduce_want(PdfPages *pages, PictureId id, Rect rest);
