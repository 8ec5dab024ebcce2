/* A document's text as a field of an answer's line. */
#pragma once

#include "base/writer.h"

/* Control characters become spaces, and marks of direction go. */
void field_write(Slice text, Writer *out);
