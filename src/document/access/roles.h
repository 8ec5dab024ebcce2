/* What an element is to somebody who cannot see it, by ARIA and by HTML's mappings to it. Only the roles that
 * a visitor is told of are here. */
#pragma once

#include "engine/markup/tree.h"

enum { ARIA_IS_WIDGET = 1, ARIA_IS_NAMED_BY_CONTENT = 2, ARIA_IS_CHECKABLE = 4, ARIA_HAS_VALUE = 8 };

typedef struct {
    const char *name;   /* ARIA's */
    const char *spoken; /* in English */
    unsigned flags;
} AriaRole;

/* NULL for any other, and for a node that is no element. */
const AriaRole *aria_role(const Tree *tree, NodeId node);

static inline bool aria_role_is(const AriaRole *role, const char *name) {
    return role && !strcmp(role->name, name);
}
bool aria_is_true(const Tree *tree, NodeId element, const char *attribute);
/* From 1. */
int aria_heading_level(const Tree *tree, NodeId heading);
