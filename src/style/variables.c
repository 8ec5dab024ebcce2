#include "style/variables.h"

typedef struct {
    const Pool *variables;
    uint32_t list;
    const Names *names;
    Writer *out;
    int uses_left; /* ends cycles, and values that double at each step */
} Substitution;

static bool substitute(Substitution *substitution, Slice value, int depth);

Slice variables_find(const Pool *variables, uint32_t list, Name name) {
    while (list && POOL_AT(variables, Variable, list)->name != name)
        list = POOL_AT(variables, Variable, list)->next;
    return POOL_AT(variables, Variable, list)->value;
}

/* arguments: name ("," fallback)? */
static bool substitute_one(Substitution *substitution, Slice arguments, int depth) {
    if (depth == LIMIT_SHEET_NESTING || --substitution->uses_left < 0)
        return false;
    Name name = names_find(substitution->names, css_next(&arguments).text);
    Slice value = variables_find(substitution->variables, substitution->list, name);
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

bool variables_substitute(const Pool *variables, uint32_t list, const Names *names, Slice value,
                          Writer *out) {
    return substitute(&(Substitution){variables, list, names, out, 1000}, value, 0);
}
