/* The markup of the pages that Placard makes itself, from the parts in assets/pages/pages.html. */
#pragma once

#include "browser/page.h"

void own_page_write_error(Page *page, Writer *out);
/* A tile for each document, picture and folder in the page's folder. */
void own_page_write_menu(Page *page, Writer *out);
/* Returns NULL, or why the picture cannot be shown. */
const char *own_page_write_picture(Page *page, const FileInfo *info, Writer *out);
/* Where a picture goes when it is shown alone. */
Rect own_page_picture_place(Size viewport, NaturalSize size);
void own_page_write_text(Page *page, Slice text, Writer *out);
void own_page_write_markdown(Page *page, Slice text, Writer *out);

/* The URL of a file, in `buffer`. */
Slice own_page_url(Slice path, char buffer[3 * LIMIT_URL_BYTES]);
