/* The parts of a document type declaration, and the rendering mode that they select (HTML, 13.2.6.4.1). */
#pragma once

#include "engine/markup/tree.h"

typedef struct {
    Slice name, public_id, system_id; /* an absent identifier has NULL data */
    DocumentMode mode;
} Doctype;

/* `text` is what follows "<!doctype". */
Doctype doctype_parse(Slice text);
