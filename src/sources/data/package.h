/* How the parts of an Office file name each other (ECMA-376, part 2). */
#pragma once

#include "base/slice.h"
#include "sources/sets/path.h"

/* Where the relationships of the part at `source` lie. An empty `source` is the package itself. */
Slice package_relationships_of(Slice source, Path buffer);

/* The path of the part that one of `relationships` leads to, by its id or by the last word of its type. Empty
 * if there is none. */
typedef enum { RELATION_BY_ID, RELATION_BY_TYPE } RelationKey;
Slice package_follow(Slice relationships, Slice source, RelationKey key, Slice wanted, Path buffer);
