/* For `placard check`: the characters of a page that no installed font has. */
#pragma once

#include "document/page/page.h"

/* Reports the first of each script, with the package to install. */
void check_glyphs(Page *page, const Diagnostics *diagnostics);
