/* Where the fragment of a PDF's address leads: "page=3", "page=3&build=12", "page=3&view=FitH,120",
 * "nameddest=NAME", a bare name, or a search's hit. */
#pragma once

#include "media/pictures/pdfs.h"

typedef struct {
    bool is_pending;
    bool is_unknown; /* it names a place that is not there */
    int page;        /* 0 if it leads nowhere; it may be past the last */
    int build;       /* the step of a slide; or 0 */
    double top;      /* in points from the page's top */
    Rect hits[32];   /* in PDF_UNITS */
    size_t hit_count;
} PdfTarget;

PdfTarget pdf_target_find(Pdfs *pdfs, const PdfFile *file, Slice fragment);
/* The page that a fragment states by its number, or 0. */
int pdf_target_stated_page(Slice fragment);
