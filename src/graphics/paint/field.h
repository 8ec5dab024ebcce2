/* A field's typed text: its lines, its caret and its selection. */
#pragma once

#include "graphics/paint/brush.h"

void field_paint(const Painter *painter, const Canvas *canvas, const Box *box);

/* These are for the field that has the caret. The first gives the place in its text that is nearest a point
 * of its box. */
size_t field_offset_at(const Painter *painter, const Box *box, Point point);
/* The place a line above the caret, with -1, or below it. */
size_t field_offset_beside(const Painter *painter, const Box *box, int direction);
void field_scroll_to_caret(const Painter *painter, const Box *box);
