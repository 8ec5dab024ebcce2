/* The bidirectional algorithm (UAX 9), through FriBidi, which is opened when a page first needs it. */
#pragma once

#include "graphics/text/fonts.h"

/* An embedding level for each character. A line feed ends a paragraph. */
void direction_levels(FontLibrary *fonts, const uint32_t *characters, size_t count, bool is_rtl,
                      uint8_t *levels);
