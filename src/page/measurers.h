/* How layout is told the size of text. The caller adds the part for pictures. */
#pragma once

#include "page/fonts.h"

Measurer measurer_of_fonts(Fonts *fonts);
/* For a rehearsal, which must leave the fonts of the page on screen alone. */
Measurer measurer_that_guesses(PageFonts *fonts);
