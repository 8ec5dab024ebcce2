/* What the visitor has done in pages. It outlasts each of them, so the browser owns it and lends it to the
 * page that shows. */
#pragma once

#include "document/forms/changes.h"

typedef struct {
    Changes changes;
    Fields fields;
    uint64_t visit; /* stands for the place in the history */
} Visitor;
