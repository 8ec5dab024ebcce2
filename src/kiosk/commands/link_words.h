/* How a script names a link. */
#pragma once

#include "engine/layout/layout.h"

typedef enum { MATCH_WHOLE, MATCH_LINE, MATCH_ALTERNATIVE, MATCH_FILE } LinkMatch;

bool link_says(const Layout *layout, const Link *link, Slice wanted, LinkMatch match);
