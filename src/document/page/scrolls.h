/* A page's inner scrolling areas, whose positions outlast its layouts. */
#pragma once

#include "document/page/page.h"

/* Both return whether anything moved. The second scrolls the areas around a rectangle of the plane until it
 * is seen. */
typedef enum { REVEAL_ANYWHERE, REVEAL_AT_TOP } RevealPlace;
bool scrolls_move(Page *page, PlaneId id, Point scroll);
bool scrolls_reveal(Page *page, PlaneId id, Rect rect, RevealPlace place);

/* After a layout. A frame that has not been scrolled goes to its fragment. */
void scrolls_restore(Page *page);
