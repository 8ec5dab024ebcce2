/* A document's text as a field of an answer's line. */
#pragma once

#include "base/writer.h"

/* Control characters become spaces. */
void field_write(Slice text, Writer *out);
