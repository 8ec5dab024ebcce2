/* getComputedStyle. The helper turns these values into the forms that CSSOM gives them. */
#pragma once

#include "document/scripting/mirror.h"

/* Writes the value as `dump style` has it, or nothing if there is no such property. */
void computed_write(Mirror *mirror, NodeId element, Pseudo pseudo, Slice name, Writer *out);
