/* Custom properties. Those in force on an element are a list that ends in its parent's. */
#pragma once

#include "style/values.h"

typedef struct {
    Slice value; /* NULL data when it is invalid */
    Name name;
    uint32_t next;
} Variable;

static inline bool variables_are_used(Slice value) {
    return slice_find_folded(value, SLICE("var(")) < value.length;
}

/* NULL data when it has no value. */
Slice variables_find(const Pool *variables, uint32_t list, Name name);

/* Writes `value` with each var() replaced. False when one has neither a value nor a fallback. */
bool variables_substitute(const Pool *variables, uint32_t list, const Names *names, Slice value, Writer *out);
