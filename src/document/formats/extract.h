/* A document's title and words, straight from the lexer. Menus and search need no more, and building
 * no tree makes it quick and small. The results are taken from `memory`. */
#pragma once

#include "document/formats/format.h"

Extract extract_from_markup(Slice markup, Syntax syntax, HiddenText hidden, Arena *memory);
Extract extract_from_text(Slice text, Arena *memory);

/* "02_opening-hours.html" is "Opening hours". */
typedef enum { NAME_IS_WHOLE, NAME_HAS_EXTENSION } NameEnding;
Slice extract_title_from_name(Slice name, NameEnding ending, Arena *memory);
