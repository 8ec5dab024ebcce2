/* Placard's own words in the visitor's language.
 *
 * A message is put together in English, since the log gets the same one. It is translated where it reaches a
 * person: by the catalogue's entry that fits it, whose values may be messages in turn. N_() marks what
 * catalogues must have. */
#pragma once

#include "base/writer.h"
#include "platform/catalogue.h"

/* Any thread may read what this sets. */
void words_use(Slice language);
/* From now on only dates follow the language. */
void words_keep_english(void);
/* A tag such as "de-CH". */
const char *words_language(void);

/* Line by line. What no entry fits stays as it is. */
void words_write(Slice english, Writer *out);
/* The same, for what `out` has had since `start`. */
void words_rewrite(Writer *out, size_t start);
