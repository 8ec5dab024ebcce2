/* Word writes its bullets as letters in the fonts Symbol and Wingdings, which only Windows and macOS have. */
#pragma once

#include "base/writer.h"

/* `text` with Unicode's characters for those, if `families` starts with such a font. A copy is taken from
 * `arena`. */
Slice symbol_fonts_translate(Slice families, Slice text, Arena *arena);
