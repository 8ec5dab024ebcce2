#include "style/variables.h"

typedef struct {
    const VariableScope *scope;
    Writer *out;
    int uses_left; /* ends cycles, and values that double at each step */
} Substitution;

static bool substitute(Substitution *substitution, Slice value, int depth);

Slice variables_find(const Pool *variables, uint32_t list, Name name) {
    while (list && POOL_AT(variables, Variable, list)->name != name)
        list = POOL_AT(variables, Variable, list)->next;
    return POOL_AT(variables, Variable, list)->value;
}

static uint64_t registration_key(Name name) {
    return hash_mix('P', name);
}

void variables_register(RuleTable *table, Name name, Slice block) {
    Declaration registration = {0};
    for (; !css_is_finished(block); css_next(&block)) {
        Slice value = css_take_until(&block, ";");
        int descriptor = css_take_keyword_of(&value, "initial-value inherits");
        if (descriptor == 0 && css_take_delimiter(&value, ':'))
            registration.value = slice_trim(value);
        if (descriptor == 1 && css_take_delimiter(&value, ':'))
            registration.important = css_take_keyword(&value, "true");
    }
    if (rules_add_declaration(table, registration))
        map_put(&table->buckets, registration_key(name), table->declarations.count);
}

const Declaration *variables_registration(const RuleTable *table, Name name) {
    uint32_t found = map_get(&table->buckets, registration_key(name));
    return found ? POOL_AT(&table->declarations, Declaration, found - 1) : NULL;
}

static Slice value_in_force(const VariableScope *scope, Name name) {
    const Declaration *registration = variables_registration(scope->rules, name);
    uint32_t end = registration && !registration->important ? scope->parents : 0, list = scope->list;
    while (list && list != end && POOL_AT(scope->variables, Variable, list)->name != name)
        list = POOL_AT(scope->variables, Variable, list)->next;
    Slice value = list == end ? (Slice){0} : POOL_AT(scope->variables, Variable, list)->value;
    return !value.data && registration ? registration->value : value;
}

/* arguments: name ("," fallback)? */
static bool substitute_one(Substitution *substitution, Slice arguments, int depth) {
    if (depth == LIMIT_SHEET_NESTING || --substitution->uses_left < 0)
        return false;
    char buffer[CSS_NAME_CAPACITY];
    CssToken name = css_next(&arguments);
    Slice value = value_in_force(substitution->scope,
                                 names_find(&substitution->scope->rules->tree->names,
                                            name.has_escapes ? css_name(&name, buffer) : name.text));
    size_t length = substitution->out->length;
    if (value.data && substitute(substitution, value, depth + 1))
        return true;
    substitution->out->length = length;
    return css_take_delimiter(&arguments, ',') && substitute(substitution, arguments, depth + 1);
}

static bool substitute(Substitution *substitution, Slice value, int depth) {
    for (CssToken token;
         (token = css_next_or_space(&value)).kind != CSS_END && !substitution->out->overflowed;) {
        if (token.kind != CSS_FUNCTION || !css_name_is(&token, "var"))
            writer_put(substitution->out, token.source);
        else if (substitute_one(substitution, css_take_block(&value, ')'), depth))
            writer_put_byte(substitution->out, ' ');
        else
            return false;
    }
    return !substitution->out->overflowed;
}

bool variables_substitute(const VariableScope *scope, Slice value, Writer *out) {
    return substitute(&(Substitution){scope, out, 1000}, value, 0);
}

bool variables_may_stand(Slice value) {
    int depth = 0;
    for (CssToken token; (token = css_next(&value)).kind != CSS_END;) {
        if (token.kind == CSS_FUNCTION && css_name_is(&token, "var")) {
            Slice after = value, inside = css_take_block(&after, ')');
            bool has_name = css_peek(inside).text.length > strlen("--");
            css_take_until(&inside, ";!");
            if (!has_name || !css_is_finished(inside))
                return false;
        }
        depth += token.kind == CSS_FUNCTION || (token.delimiter && strchr("([{", token.delimiter));
        depth -= token.delimiter && strchr(")]}", token.delimiter);
        if (token.kind == CSS_BAD || depth < 0 || depth > 4 * LIMIT_SHEET_NESTING)
            return false;
    }
    return true;
}
