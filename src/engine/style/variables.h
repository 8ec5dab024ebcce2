/* Custom properties. Those in force on an element are a list that ends in its parent's. */
#pragma once

#include "engine/style/rules.h"

typedef struct {
    Slice value; /* NULL data when it is invalid */
    Name name;
    uint32_t next;
} Variable;

/* Those in force on one element. */
typedef struct {
    const RuleTable *rules;
    const Pool *variables;
    uint32_t list, parents;
    NodeId element;
    Name own; /* the custom property whose value it is, if it is one */
} VariableScope;

static inline bool attributes_are_used(Slice value) {
    return slice_find(value, SLICE("attr(")) < value.length;
}

static inline bool variables_are_named(Slice value) {
    for (size_t at = strlen("var"); at < value.length; at++)
        if (value.data[at] == '(' &&
            slice_word_index((Slice){value.data + at - strlen("var"), strlen("var")}, "var env") >= 0)
            return true;
    return false;
}

static inline bool variables_are_used(Slice value) {
    return variables_are_named(value) || attributes_are_used(value);
}

/* NULL data when it has no value. */
Slice variables_find(const Pool *variables, uint32_t list, Name name);

/* Writes `value` with each var() replaced. False when one has neither a value nor a fallback. */
bool variables_substitute(const VariableScope *scope, Slice value, Writer *out);

/* Takes the block of an @property rule. */
void variables_register(RuleTable *table, Name name, Slice block);
/* NULL unless it is registered. Its value is the initial one, and it is `important` if it is inherited. */
const Declaration *variables_registration(const RuleTable *table, Name name);

/* Whether it is well-formed enough to be a custom property's value, or to use one (CSS Variables 1, 2.1). */
bool variables_may_stand(Slice value);
