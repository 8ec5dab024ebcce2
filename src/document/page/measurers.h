/* How layout is told the size of text. The caller adds the part for pictures. */
#pragma once

#include "document/page/fonts.h"

Measurer measurer_of_fonts(Fonts *fonts);
/* Enough to compute styles with, for a thread that has no fonts. */
Measurer measurer_that_guesses(void);
