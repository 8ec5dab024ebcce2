/* Finding a link in a PDF by its words, which only the helper knows. */
#pragma once

#include "shell/compositor/stage.h"

typedef struct {
    bool is_pending;
    PictureId page; /* 0 if there is no such link */
    size_t index;   /* among that page's links */
} PdfLink;

PdfLink pdf_link_find(Page *page, Slice words);
/* Gives its page its links, and returns that one; or 0. */
LinkId pdf_link_lay_out(Stage *stage, PdfLink link);
