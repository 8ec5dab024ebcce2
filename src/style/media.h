/* Media queries, as in @media, @import and the media attribute. */
#pragma once

#include "style/rules.h"

/* An empty list matches. A query that cannot be read does not. */
bool media_matches(Slice queries, const Device *device);
