/* The letters of a language's keyboard, from xkeyboard-config. libxkbcommon opens on first use. */
#pragma once

#include "base/slice.h"

enum { LETTER_ROWS = 3, MOST_IN_ROW = 14 };

typedef struct {
    uint32_t plain, shifted;
} Letter;

typedef struct {
    char name[32];
    int counts[LETTER_ROWS];
    Letter rows[LETTER_ROWS][MOST_IN_ROW];
} Letters;

/* `name` is XKB's, as de or ch(fr). One that is unknown gives the English letters. */
void layouts_load(Letters *letters, Slice name);
/* The layout for a language's tag, as de-AT. */
Slice layouts_of_language(Slice tag);
/* The forms of a small letter that a long press offers; may be empty. */
Slice layouts_accents_of(uint32_t letter);
