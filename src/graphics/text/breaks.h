/* Where a line may break, other than at spaces. */
#pragma once

#include "graphics/text/fonts.h"

/* Chromium's rules between ASCII characters, and Unicode's (UAX 14) elsewhere. */
bool breaks_allowed(BreakContext before, uint32_t next);

/* Sets `points[i]` where a hyphen may go before byte i, by the language's hyphen-* package if it is
 * installed. */
void breaks_hyphenate(FontLibrary *fonts, Slice language, Slice word, bool *points);
void breaks_close_dictionaries(FontLibrary *fonts);

/* Opening, closing, quoting and other punctuation: not dashes or connectors. */
bool breaks_is_punctuation(uint32_t character, bool may_open);
