/* The files that no folder page, search or swipe leads to: what only goes into templates, and slides that are
 * not due. A link to one still works. */
#pragma once

#include "document/page/engine.h"
#include "document/page/template_inputs.h"

/* The owner sets the first, and leaves the rest zero. */
typedef struct {
    Engine *engine;
    TemplateInputs template_inputs;
    Ledger ledger;
    Arena memory;
    Map slides;                      /* whether each is due */
    int64_t known_from, known_until; /* Unix time */
} Unlisted;

/* `unlisted` must not move afterwards. */
Listing unlisted_listing(Unlisted *unlisted);
/* Call when the set may have changed, and at the end. */
void unlisted_forget(Unlisted *unlisted);
