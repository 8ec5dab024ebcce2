/* Media queries, as in @media, @import and the media attribute, and the logic that they share with @supports.
 */
#pragma once

#include "engine/style/rules.h"

/* An empty list matches. A query that cannot be read does not. */
bool media_matches(Slice queries, const Device *device);

/* `function` is the name before the brackets, if there is one. */
typedef bool (*ConditionTest)(const void *context, Slice function, Slice inside);

/* Tests in brackets, joined by "not", "and" and "or". */
bool condition_holds(Slice condition, ConditionTest test, const void *context);
