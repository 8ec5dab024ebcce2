/* A language's messages, from its gettext file in assets/words/. The C library's gettext would need that
 * language's locale on the board, so the file is read here. */
#pragma once

#include "base/slice.h"

enum { MOST_PLURAL_FORMS = 6 };

typedef struct {
    Slice english, english_plural; /* each %s stands for a value */
    Slice forms[MOST_PLURAL_FORMS];
} Translation;

typedef struct Catalogue {
    struct Catalogue *next;
    char language[40]; /* as it was asked for */
    Slice plural_rule;
    size_t count; /* 0 for English, and for a language without a file */
    Translation *translations;
    char *text;
} Catalogue;

/* From any thread. It is read once, and stays. */
const Catalogue *catalogue_of(Slice language);
bool catalogue_exists(Slice language);
/* `english` itself if it has no translation. */
Slice catalogue_find(const Catalogue *catalogue, Slice english);
