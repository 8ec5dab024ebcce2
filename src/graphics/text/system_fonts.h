/* The system's fonts, through fontconfig. It is opened only when a page asks for a font or a character
 * that the built-in families lack. */
#pragma once

#include "base/slice.h"

typedef struct SystemFonts SystemFonts;

typedef struct {
    char path[1024];
    unsigned index;
} FontFile;

/* NULL without fontconfig. */
SystemFonts *system_fonts_open(void);
void system_fonts_close(SystemFonts *fonts);
/* Only that very family counts, never fontconfig's substitute for it. */
bool system_fonts_find_family(SystemFonts *fonts, Slice family, int weight, bool italic, FontFile *file);
/* `language` is an HTML language tag, or empty. */
bool system_fonts_find_character(SystemFonts *fonts, uint32_t character, Slice language, FontFile *file);
