/* A set in several languages: a folder for each at its top, as "de/", or a file for each, as "guide.de.pdf".
 */
#pragma once

#include "sources/sets/set.h"

typedef struct {
    size_t count; /* 0 unless there are several */
    char tags[LIMIT_LANGUAGES][8];
    char unmarked[8]; /* the language of the files that name none */
} Translations;

/* From the top of the set. `language` is the screen's. */
void translations_find(Translations *translations, const DocumentSet *set, Slice language);

/* The set's own spelling of it, or NULL. */
const char *translations_tag_for(const Translations *translations, Slice language);
/* Whether the path lies in a language's folder. */
bool translations_have_folder(const DocumentSet *set, const char *path);

/* "de" for "guide.de.pdf"; else empty. */
Slice translation_tag_of_file(Slice path);
/* Changes `path` to that of the same document in `language`, if there is one. With `is_choice` it may be in
 * another language now, and go to another folder; without, only a name that has no language gets one. */
bool translations_move(const Translations *translations, const DocumentSet *set, char path[LIMIT_URL_BYTES],
                       Slice language, bool is_choice);
