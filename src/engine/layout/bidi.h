/* Mixed directions (CSS Writing Modes 3, 2.4; UAX 9).
 *
 * Levels are resolved once, for whole paragraphs, and text boxes are cut where the level changes. A line
 * then only has to put its items in order. A page without right-to-left text pays for neither. */
#pragma once

#include "engine/layout/line.h"

/* Gives a level to every text box and atom of the page. */
void bidi_resolve(Layout *layout);
/* Moves a line's items, which stand in logical order after the container's own, to where they are seen. */
void bidi_reorder(Layout *layout, LineItem *items, uint32_t count);
