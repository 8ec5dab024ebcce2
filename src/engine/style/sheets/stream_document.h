/* The stream properties that act on the document itself, before any style is computed:
 * `empty`, `stylesheet` and `title`. */
#pragma once

#include "engine/style/cascade.h"

/* Appends the text of the title elements to `title`. */
void stream_document_prepare(Cascade *cascade, Writer *title);
