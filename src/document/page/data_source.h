/* One data link into the value that its template gets. */
#pragma once

#include "document/page/page.h"
#include "sources/data/expressions.h"
#include "sources/data/links.h"

/* The page that is being filled. */
typedef struct {
    Page *page;
    Template *template;
    Arena *memory; /* lasts until it has been filled */
    Evaluator evaluator;
    Datum *values;
    bool has_unknown_members; /* a source is missing or empty, so what its members are called cannot be known
                               */
} Filling;

/* Adds it to the template's values, as an empty list if it cannot be read. Returns NULL, or why not. */
const char *data_source_add(Filling *filling, const DataLink *link);
