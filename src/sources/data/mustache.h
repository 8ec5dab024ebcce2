/* The one template engine: Mustache, without lambdas and inheritance, and with no way to put in raw markup.
 */
#pragma once

#include "base/diagnostics.h"
#include "sources/data/expressions.h"

/* Long stretches of a template that start and end between tags. Once that is known, they need only be copied.
 * A zeroed one is empty. */
typedef struct {
    size_t count;
    Slice list[16];
} PlainStretches;

/* All but `diagnostics` may be zero. */
typedef struct {
    const Diagnostics *diagnostics;
    /* Placard's own values, which are only kept from ending their text or their double quotes. */
    bool is_own;
    PlainStretches *stretches; /* kept from one filling of the same template to the next */
    Evaluator *evaluator;      /* for filters and comparisons */
    void *context;
    /* NULL if there is none. It is asked each time that the partial is used. */
    Source *(*find_partial)(void *context, Slice name, Source *referrer);
    /* Told of the name in each tag that is come to, also in sections that are left out. `depth` counts
     * sections. */
    void (*note_name)(void *context, Slice name, Source *source, int depth);
} Mustache;

/* False after reporting an error. */
bool mustache_fill(const Mustache *mustache, Source *template, Datum *values, Writer *out);
