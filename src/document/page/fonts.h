/* A page's own fonts: those of its @font-face rules, and those in its set's fonts/ folder. None is read
 * before some text has lacked it. */
#pragma once

#include "document/page/files.h"
#include "engine/style/rules.h"
#include "graphics/text/fonts.h"

typedef struct {
    Fonts *fonts;
    PageFiles *files;
    RuleTable *rules;
} PageFonts;

void page_fonts_declare(const PageFonts *own);
/* Returns whether any was lacking. Every FontId is then void. */
bool page_fonts_load_lacking(const PageFonts *own);
