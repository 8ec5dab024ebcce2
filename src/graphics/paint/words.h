/* Words of Placard's own, which are painted without a layout. */
#pragma once

#include "graphics/paint/glyphs.h"

FontId words_font(const Typesetter *typesetter, float size, int weight);
double words_width(const Typesetter *typesetter, FontId font, Slice text);
/* As many words as fit; a word that is too long by itself is cut. */
Slice words_cut_line(const Typesetter *typesetter, FontId font, Slice *text, double room);
