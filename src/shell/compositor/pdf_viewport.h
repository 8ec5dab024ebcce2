/* Where the pages of a PDF are on the screen. */
#pragma once

#include "shell/compositor/view.h"

/* The part of the page that is seen, when it is shown at that size; empty if none is. */
Rect pdf_viewport_of(const View *view, PictureId id, Size shown);
/* Gets the links of the pages that are seen. Returns whether the page needs a layout to have them. */
bool pdf_viewport_link(View *view);
/* Notes what the screen would lack after scrolling on, as far as the cache could hold that too. */
void pdf_viewport_look_ahead(View *view, int direction);
/* How far that looks. */
int pdf_viewport_reach(const View *view);
