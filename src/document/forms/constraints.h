/* What a control asks of its value. Patterns are matched by PCRE2, which opens on first use. */
#pragma once

#include "engine/style/marks.h"

/* Returns whether they are met. If not, it writes why, for a visitor. */
bool constraints_check(const Marks *marks, NodeId control, Writer *why);
/* How much more a field may take, counted as HTML counts. */
int constraints_room(const Marks *marks, const Field *field);
