/* Thai has no spaces between words, so its lines break where libthai's dictionary finds them. */
#pragma once

#include "base/writer.h"
#include "graphics/text/fonts.h"

/* Writes `text` with a zero-width space between its Thai words; unchanged without libthai. */
void thai_mark_words(FontLibrary *fonts, Slice text, Writer *out);
void thai_close(FontLibrary *fonts);
