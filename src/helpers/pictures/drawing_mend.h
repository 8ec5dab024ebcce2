/* Making a half-copied SVG file well-formed, so that what is there can be drawn. */
#pragma once

#include "base/writer.h"

/* Returns the text up to its last whole tag, and writes the end tags of the elements that are open there. */
Slice drawing_mend(Slice text, Writer *end);
