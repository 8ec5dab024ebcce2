/* The encoding to take for text that names none and is not UTF-8: the last two steps of the HTML Standard's
 * "determining the character encoding". Names are those of decode.h. */
#pragma once

#include "base/slice.h"

#define WESTERN_ENCODING "windows-1252"

/* What Windows uses in a language: one code page in files, and an older one for the names in a zip. */
typedef struct {
    const char *of_text, *of_names;
} CodePages;

/* `language` is a tag such as "sr-Latn". One that is not known is taken for Western. */
CodePages code_pages_of(Slice language);

/* uchardet's guess, by its own name for the encoding. Empty if it has none, or is not installed. */
typedef struct {
    char name[32];
} Guess;
Guess code_pages_guess(Slice bytes);
