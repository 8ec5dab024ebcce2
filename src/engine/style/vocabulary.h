/* The classes and ids that a document has. No script can add any, so a rule that needs another is passed over
 * unread. That is most of a framework's sheet. */
#pragma once

#include "engine/markup/tree.h"

/* A Bloom filter, which may take a word to be there that is not. */
typedef struct {
    uint64_t bits[512];
} Vocabulary;

void vocabulary_gather(Vocabulary *vocabulary, const Tree *tree);
/* False only if no selector of the list can match. */
bool vocabulary_allows(const Vocabulary *vocabulary, Slice selectors);
