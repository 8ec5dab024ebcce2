/* Character references, read as browsers read them (HTML, 13.2.5.72 to 80). */
#pragma once

#include "base/writer.h"

typedef enum { REFERENCES_IN_TEXT, REFERENCES_IN_ATTRIBUTE } ReferencePlace;

/* Writes `text` with its references replaced. What is no reference stays as it is. */
void references_decode(Slice text, ReferencePlace place, Writer *out);
