/* Container queries. Styles come before layout, so they go by the sizes that the last layout found, and the
 * page is laid out again until those stay as they are. */
#pragma once

#include "engine/style/rules.h"

typedef struct {
    Size size; /* of its content */
    Name names;
    uint8_t type;
} Container;

/* A zeroed one, with its map's arena set, has none. */
typedef struct {
    Map by_element; /* to an offset in that arena */
} Containers;

/* Returns whether that is news. */
bool containers_note(Containers *containers, NodeId element, Container container);

/* What the units cqw and cqh go by. */
Size containers_nearest_size(const Containers *containers, RuleTable *rules, NodeId element);
/* `condition` is a rule's. */
bool containers_match(const Containers *containers, const RuleTable *rules, NodeId element,
                      uint32_t condition);
